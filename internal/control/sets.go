package control

import "github.com/boolctl/boolctl/network"

// Count is the number of nodes in a set.
func Count(set []bool) (count int) {
	for _, in := range set {
		if in {
			count++
		}
	}
	return count
}

// Members lists the nodes of a set in order.
func Members(set []bool) []network.Node {
	nodes := make([]network.Node, 0, Count(set))
	for v, in := range set {
		if in {
			nodes = append(nodes, network.Node(v))
		}
	}
	return nodes
}
