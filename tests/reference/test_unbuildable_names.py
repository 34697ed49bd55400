import pytest

from wavecert.reference.catalogue import unbuildable_name


@pytest.mark.parametrize(
    ("name", "cause"),
    [
        ("sym50", "'50' is beyond the limit"),
        (" DB600 ", "'600' is beyond the limit"),
        ("db0", "'0' is beyond the limit"),
        ("coif41", "'41' is beyond the limit"),
        ("Symlet 101", "'101' is beyond the limit"),
        ("LA200", "'100' is beyond the limit"),
        ("bior9.2", "bior9.2"),
        ("cardinal:order=9999", "'9999' is beyond the limit"),
        ("hermite:n=2,r=3", "r cannot exceed n"),
        ("db4:root=io", "db takes"),
    ],
)
def test_a_name_in_the_form_of_a_spec_gives_its_reason(name, cause):
    assert cause in unbuildable_name(name)


@pytest.mark.parametrize("name", ["db4", "Daubechies 8", "CDF 9/7", "ghm", "cardinal:order=3"])
def test_a_name_that_can_be_built_has_no_reason(name):
    assert unbuildable_name(name) is None


@pytest.mark.parametrize("name", ["", "mine", "haar2", "db4_custom", "db", "box", "db4.2", "box: ours", "D5"])
def test_a_name_that_is_no_spec_has_no_reason(name):
    assert unbuildable_name(name) is None
