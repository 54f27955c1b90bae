import pytest

from command import CELL_CYCLE, published, random_model

# Every tenth model keeps the suite short. The largest rules are beyond the other programs' parsers.
PUBLISHED = [path for path in published("models/*.bnet")[::10] if path.stat().st_size < 50_000]


@pytest.fixture(params=[CELL_CYCLE, *range(5), *PUBLISHED], ids=lambda p: getattr(p, "stem", f"random-{p}"))
def model(request, tmp_path):
    if isinstance(request.param, int):
        return random_model(request.param, tmp_path / "random.bnet")
    return request.param


@pytest.fixture
def odd_names(tmp_path):
    path = tmp_path / "odd.tsv"
    arcs = ["IL-2\tIL_2\t+", "IL_2\tNF-κB\t-", 'NF-κB\t<b>&"x\t+', "14-3-3\tand\t-", "and\tcell\t+", "cell\tIL-2\t+"]
    path.write_text("\n".join(["source\ttarget\tsign", *arcs, "alone", ""]), encoding="utf-8")
    return path
