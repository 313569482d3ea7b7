"""What a simulation has measured, beside what is proved."""

from tempsec_ref.display.summaries import ALGORITHMS, show_guarantee, show_proved
from tempsec_ref.display.tables import table_text
from tempsec_ref.experiments.experiment import Estimate, Simulation
from tempsec_ref.formats.wording import counted, show
from tempsec_ref.model.instances import PackingInstance


def simulation_text(cell: Simulation) -> str:
    """Return a heading, the table, and the guarantees."""
    lines = [_heading(cell), _table(cell)]
    if cell.proved is not None and cell.parameters is not None:
        # The trials draw their own times, also for the items of a log.
        lines.append(show_proved(cell.proved, cell.parameters.model_copy(update={"clock": None})))
    lines += (f"Theorem {each.theorem}: {show_guarantee(each)}" for each in cell.theorems)
    return "\n".join(lines)


def _heading(cell: Simulation) -> str:
    sizes = {"γ": cell.gamma, "B": cell.capacity, "α": cell.alpha, "ε": cell.epsilon}
    parts = [f"{cell.items:,} {cell.family or 'given'} items"]
    parts += (f"{name} = {show(size)}" for name, size in sizes.items() if size is not None)
    if isinstance(given := cell.parameters, PackingInstance):
        parts.append(counted(len(given.capacities) + len(given.budgets), "resource"))
    return f"{cell.problem}: {', '.join(parts)}; {cell.trials:,} trials"


def _table(cell: Simulation) -> str:
    rows = [
        (ALGORITHMS[cell.problem], cell.ratio_to_relaxation, cell.ratio_to_optimum),
        ("First come, first served", cell.first_come_to_relaxation, cell.first_come_to_optimum),
    ]
    if cell.policy_to_relaxation:
        rows.append(("The policy", cell.policy_to_relaxation, cell.policy_to_optimum))
    if gain := cell.policy_minus_algorithm:
        rows.append((f"The policy less {ALGORITHMS[cell.problem]}", gain, None))
    header = ["", "of OPT* (95% interval)", *(["of OPT"] if cell.ratio_to_optimum else [])]
    return table_text(header, [(name, *map(_show, filter(None, found))) for name, *found in rows])


def _show(found: Estimate) -> str:
    return f"{found.estimate:.4f} ({found.lower:.4f} to {found.upper:.4f})"
