"""HiGHS, through highspy."""

import os
from typing import Any

import highspy

from . import program
from .problem import Control, Cover
from .progress import Progress


def build(source: program.Program) -> highspy.HighsLp:
    lp = highspy.HighsLp()
    lp.num_col_, lp.num_row_, lp.offset_ = source.columns, len(source.rows), source.offset
    lp.col_cost_ = [-1.0] * source.counted + [0.0] * (source.columns - source.counted)
    lp.col_lower_, lp.col_upper_ = [0.0] * source.columns, [1.0] * source.columns
    lp.integrality_ = [highspy.HighsVarType.kInteger] * source.columns
    lp.row_lower_ = [row.limit if row.equal else -highspy.kHighsInf for row in source.rows]
    lp.row_upper_ = [row.limit for row in source.rows]
    starts, columns, values = [0], list[int](), list[float]()
    for row in source.rows:
        columns += [*row.plus, *row.minus]
        values += [1.0] * len(row.plus) + [-1.0] * len(row.minus)
        starts.append(len(columns))
    lp.a_matrix_.format_ = highspy.MatrixFormat.kRowwise
    lp.a_matrix_.start_, lp.a_matrix_.index_, lp.a_matrix_.value_ = starts, columns, values
    return lp


def run(task: program.Round) -> None:
    def on_solution(event: Any) -> None:
        task.on_solution(event.data_out.mip_solution.tolist())

    def on_poll(event: Any) -> None:
        task.progress.bounded(event.data_out.mip_dual_bound)
        event.interrupt(task.should_stop())

    solver = highspy.Highs()
    solver.setOptionValue("output_flag", False)
    solver.setOptionValue("threads", len(os.sched_getaffinity(0)))
    solver.setOptionValue("parallel", "on")
    solver.setOptionValue("mip_rel_gap", 0.0)
    solver.passModel(build(task.program))
    if task.program.start:
        start = highspy.HighsSolution()
        start.col_value = [float(value) for value in task.program.start]
        solver.setSolution(start)
    solver.cbMipImprovingSolution.subscribe(on_solution)
    solver.cbMipInterrupt.subscribe(on_poll)
    solver.setOptionValue("time_limit", task.progress.left())
    solver.run()
    task.progress.bounded(solver.getInfo().mip_dual_bound)
    if solver.getSolution().value_valid:
        task.on_solution(solver.getSolution().col_value)


def solve(problem: Control | Cover, progress: Progress) -> None:
    program.solve(problem, progress, run)
