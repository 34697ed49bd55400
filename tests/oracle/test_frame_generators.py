"""A function that returns one of several frames, laid out as a widely copied generator of framelets is."""

from wavecert.oracle import certify, fix

GENERATOR = """function [D, R] = masks(kind)
if kind == 1
    D{1} = [%s]/2; D{2} = [0 1 -1]/2; D{3} = 'cc';
    R{1} = [1 1 0]/2; R{2} = [-1 1 0]/2; R{3} = 'cc';
else
    D{1} = [1 2 1]/4; D{2} = [1 0 -1]/4*sqrt(2); D{3} = [-1 2 -1]/4; D{4} = 'ccc';
    R{1} = [1 2 1]/4; R{2} = [-1 0 1]/4*sqrt(2); R{3} = [-1 2 -1]/4; R{4} = 'ccc';
end
"""


def test_every_branch_is_judged(tmp_path):
    path = tmp_path / "masks.m"
    path.write_text(GENERATOR % "1 1 1")
    results = certify(path).results
    assert [each.verdict.value for each in results] == ["faulty", "certified", "certified"]
    assert results[-1].properties["duality"]
    assert fix(path).text == GENERATOR % "0 1 1"
