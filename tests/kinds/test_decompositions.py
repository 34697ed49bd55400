"""Stretches of the decomposition sequences of spline wavelets."""

import json
from dataclasses import replace
from fractions import Fraction
from functools import cache

import pytest
from flint import fmpq

from support.tables import only, printed
from support.writers import file
from wavecert.oracle import InputError, certify, fix, verify
from wavecert.oracle.kernel import ProposalError, check
from wavecert.oracle.model.proposal import Named
from wavecert.reference import construct, transform

# The first terms for the orders 2 and 4, as Chui and Wang print them.
LINEAR = ["0.683012701892", "0.316987298108", "-0.116025403784", "-0.084936490539", "0.031088913246"]
CUBIC = ["-1.475394519892", "0.468422596633", "0.742097698477", "-0.345770890775", "-0.389745580800"]


@cache
def sequences(order):
    """By Newton's method on the polyphase matrix, which the kernel does not use."""
    quotients = transform.decomposition_sequences(construct(f"cardinal:order={order}"))
    return [each.truncated(Fraction(1, 10**14))[0].terms for each in quotients]


def cut(order, stretch, scale=1):
    middles = (order + 1) // 2, (3 * order - 1) // 2
    return {
        name: [f"{float(terms[middle + j,]) * scale:.9f}" for j in stretch]
        for name, terms, middle in zip("ab", sequences(order), middles, strict=True)
    }


def statuses(document):
    return [each.status for each in verify(document).results]


def document_of(source):
    return json.loads(certify(source).render("json"))


@pytest.mark.parametrize(("terms", "order", "role"), [(LINEAR, 2, "a"), (CUBIC, 4, "b")])
def test_the_printed_terms(terms, order, role):
    result = only(terms)
    assert (result.verdict, result.match.spec) == ("certified", f"cardinal:order={order},dilation=2")
    assert [(each.role, each.negated) for each in result.match.filters] == [(role, False)]


@pytest.mark.parametrize("stretch", [range(10), range(-9, 1), range(-12, 13), range(8, -1, -1)], ids=str)
@pytest.mark.parametrize("order", [2, 3, 5, 8])
def test_any_stretch_is_certified_and_a_slip_in_it_is_mended(order, stretch):
    right = cut(order, stretch)
    assert only(right).passed
    assert only(right, spec=f"cardinal:order={order}").passed
    wrong = right | {"b": [*right["b"][:3], f"{-float(right['b'][3]):.9f}", *right["b"][4:]]}
    assert [(each.filter, each.index, each.kind) for each in only(wrong).faults] == [("b", (3,), "sign")]
    assert [float(each.written) for each in fix(wrong).changes] == [float(right["b"][3])]
    assert statuses(document_of(right)) == statuses(document_of(wrong)) == ["confirmed"]


@pytest.mark.parametrize("scale", [2, -(2**0.5), 0.5])
def test_a_customary_scale(scale):
    assert only(cut(3, range(9), scale)).passed


def test_the_partner_of_a_wavelet_in_whole_numbers():
    assert only({"b": cut(2, range(9), 1 / 12)["b"]}).passed


def test_another_scale_is_undecided():
    result = only(cut(3, range(9), 1.1))
    assert (result.verdict, "unusual scale 1.1" in result.reason) == ("undecided", True)


def test_a_lost_term_and_a_wrong_name_are_faults():
    terms = cut(2, range(14))["a"]
    assert only(terms[:11] + terms[12:]).verdict == "faulty"
    assert [each.kind for each in only(cut(3, range(9)), spec="cardinal:order=4").faults] == ["name"]


def test_a_sequence_that_is_not_known_is_never_faulty():
    text = "k a_k\n" + "".join(f"{k} {3**0.5 * (3**0.5 - 2) ** k:.9f}\n" for k in range(9))
    assert only(file(text), spec="cardinal:order=2").verdict == "undecided"
    assert fix(file(text), spec="cardinal:order=2").text == text


@pytest.mark.parametrize("labels", [("b", "a"), ("dec_hi", "dec_lo")])
def test_exchanged_labels_do_not_pass(labels):
    result = only(dict(zip(labels, cut(2, range(9)).values(), strict=True)))
    assert (result.verdict, "is labelled as the sequence b" in result.reason) == ("undecided", True)


def test_the_finite_side_of_a_bank_is_judged_as_the_masks_of_the_spline():
    bank = dict(zip(("dec_lo", "dec_hi"), cut(2, range(-6, 7)).values(), strict=True))
    bank |= {"rec_lo": ["1/2", 1, "1/2"], "rec_hi": ["1/12", "-1/2", "5/6", "-1/2", "1/12"]}
    assert [each.verdict for each in certify(bank).results] == ["certified"] * 2
    assert not certify(bank | {"rec_hi": ["1/12", "-1/2", "7/6", "-1/2", "1/12"]})


def test_a_finite_filter_called_a_is_still_mended():
    right = printed("bior2.4", 10, "dec_lo")
    wrong = [each.replace("0.99436", "0.99463") for each in right]
    assert [each.written for each in fix({"a": wrong}).changes] == [max(right, key=float)]


def test_too_many_digits_are_refused():
    with pytest.raises(InputError, match="limit of 300 digits"):
        certify([each + "1" * 400 for each in LINEAR])


@pytest.mark.parametrize(
    "change",
    [{"role": "q1"}, {"square": fmpq(3)}, {"shift": (40,)}, {"alternating": True}, {"is_estimate": True}],
    ids=str,
)
def test_the_kernel_refuses_a_forged_placement(change):
    result = only(LINEAR)
    with pytest.raises(ProposalError):
        check(
            result.table,
            replace(result.proposal, placements=[replace(result.proposal.placements[0], **change)]),
        )


def test_the_kernel_refuses_another_witness():
    result = only(LINEAR)
    with pytest.raises(ProposalError):
        check(result.table, replace(result.proposal, witness=Named("cardinal:order=3,dilation=2")))


@pytest.mark.parametrize(
    "forge",
    [
        lambda result, proof: result["match"].update(spec="cardinal:order=3,dilation=2"),
        lambda result, proof: proof["gram_inverse"][0].update(denominator="3"),
        lambda result, proof: proof.update(stretches=[["b", 1, 5]]),
        lambda result, proof: proof.update(stretches=[["a", 1, 4]]),
        lambda result, proof: proof["placements"][0].update(sign=-1),
    ],
)
def test_verify_rejects_a_forged_proof(forge):
    document = document_of(LINEAR)
    (result,) = document["results"]
    forge(result, result["evidence"]["proof"])
    assert statuses(document) == ["rejected"]


def test_the_page_of_a_sequence():
    assert "<svg" in certify(LINEAR).render("html")
