package report

import (
	"bufio"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/boolctl/boolctl/network"
)

// column is an attribute of the nodes. An empty value is left out.
type column struct {
	name, kind string // the kind is GraphML's
	value      func(v network.Node) string
}

func (r *Report) columns() []column {
	columns := []column{
		{"driver", "boolean", func(v network.Node) string { return strconv.FormatBool(r.Driven[v]) }},
		{"status", "string", func(v network.Node) string { return r.statusOf(v).String() }},
	}
	if r.Roles != nil {
		columns = append(columns,
			column{"role", "string", func(v network.Node) string { return string(r.Roles[v].Role) }},
			column{"reason", "string", func(v network.Node) string { return r.Roles[v].Reason }})
	}
	if r.Costs != nil {
		columns = append(columns, column{"cost", "double", func(v network.Node) string { return decimal(r.Costs[v]) }})
	}
	if len(r.Check.Paths) > 0 {
		places := r.places()
		columns = append(columns,
			column{"path", "string", func(v network.Node) string { return r.Net.Name(places[v].driver) }},
			column{"path_position", "int", func(v network.Node) string { return strconv.Itoa(int(places[v].position)) }})
	}
	if r.Check.Witness != nil {
		marks := r.marks()
		columns = append(columns,
			column{"witness", "boolean", func(v network.Node) string { return strconv.FormatBool(marks[v].blamed) }},
			column{"witness_from", "int", func(v network.Node) string { return marks[v].from }},
			column{"witness_to", "int", func(v network.Node) string { return marks[v].to }})
	}
	return columns
}

// eachArc visits the arcs by target. The sign is a word that package format reads.
func (r *Report) eachArc(visit func(from, to network.Node, sign network.Sign, onPath bool)) {
	places := r.places()
	for v := range network.Node(r.Net.Len()) {
		signs := r.signsInto(v)
		for i, u := range r.Net.Regulators(v) {
			visit(u, v, signs[i], places[v].previous == u)
		}
	}
}

func signWord(s network.Sign) string {
	return [...]string{"unknown", "activation", "inhibition", "dual"}[s]
}

// WriteGraphML writes the network with the answer as attributes, which Cytoscape
// turns into table columns.
func (r *Report) WriteGraphML(w io.Writer) error {
	out := bufio.NewWriter(w)
	out.WriteString(`<?xml version="1.0" encoding="UTF-8"?>` + "\n" + `<graphml xmlns="http://graphml.graphdrawing.org/xmlns">` + "\n")
	declare := func(domain, name, kind string) {
		fmt.Fprintf(out, `  <key id="%s" for="%s" attr.name="%[1]s" attr.type="%[3]s"/>`+"\n", name, domain, kind)
	}
	data := func(name, value string) {
		if value != "" {
			fmt.Fprintf(out, `<data key="%s">%s</data>`, name, escape(value))
		}
	}
	columns := slices.Insert(r.columns(), 0, column{"name", "string", r.Net.Name})
	declare("graph", "answer", "string")
	for _, c := range columns {
		declare("node", c.name, c.kind)
	}
	declare("edge", "interaction", "string")
	declare("edge", "overridden", "boolean")
	declare("edge", "on_path", "boolean")
	fmt.Fprintf(out, `  <graph id="%s" edgedefault="directed">`, escape(r.Title))
	data("answer", r.Summary())
	for v := range network.Node(r.Net.Len()) {
		fmt.Fprintf(out, "\n"+`    <node id="%s">`, escape(r.Net.Name(v)))
		for _, c := range columns {
			data(c.name, c.value(v))
		}
		out.WriteString("</node>")
	}
	r.eachArc(func(from, to network.Node, sign network.Sign, onPath bool) {
		fmt.Fprintf(out, "\n"+`    <edge source="%s" target="%s">`, escape(r.Net.Name(from)), escape(r.Net.Name(to)))
		data("interaction", signWord(sign))
		data("overridden", strconv.FormatBool(r.Driven[to]))
		data("on_path", strconv.FormatBool(onPath))
		out.WriteString("</edge>")
	})
	out.WriteString("\n  </graph>\n</graphml>\n")
	return out.Flush()
}

// WriteDOT writes the network with the answer as attributes, styled like the pictures.
func (r *Report) WriteDOT(w io.Writer) error {
	out, columns, marks := bufio.NewWriter(w), r.columns(), r.marks()
	fmt.Fprintf(out, "digraph %s {\n  answer=%s;\n  node [shape=box, fontname=Helvetica];\n", quoteDOT(r.Title), quoteDOT(r.Summary()))
	for v := range network.Node(r.Net.Len()) {
		g, name := r.glyphOf(v), r.Net.Name(v)
		inside, edge := g.colours()
		style := "filled"
		if g.status == free {
			style += ",rounded"
		}
		if g.sometimes {
			style += ",dashed"
		}
		if marks[v].blamed {
			style, edge = style+",bold", purple
		}
		fmt.Fprintf(out, "  %s [style=%q, fillcolor=%q, color=%q", quoteDOT(name), style, inside, edge)
		// Graphviz reads entities in a label, and the name is the default label.
		if strings.Contains(name, "&") {
			fmt.Fprintf(out, ", label=%s", quoteDOT(strings.ReplaceAll(name, "&", "&amp;")))
		}
		for _, c := range columns {
			if value := c.value(v); value != "" {
				fmt.Fprintf(out, ", %s=%s", c.name, quoteDOT(value))
			}
		}
		out.WriteString("];\n")
	}
	r.eachArc(func(from, to network.Node, sign network.Sign, onPath bool) {
		p := r.penInto(to, onPath, marks)
		fmt.Fprintf(out, "  %s -> %s [arrowhead=%s, color=%q, penwidth=%v, interaction=%s, overridden=%t, on_path=%t];\n",
			quoteDOT(r.Net.Name(from)), quoteDOT(r.Net.Name(to)), [...]string{"normal", "normal", "tee", "diamond"}[sign],
			p.colour(), p.width(), signWord(sign), r.Driven[to], onPath)
	})
	out.WriteString("}\n")
	return out.Flush()
}

func quoteDOT(s string) string {
	return `"` + strings.ReplaceAll(strings.ReplaceAll(s, `\`, `\\`), `"`, `\"`) + `"`
}
