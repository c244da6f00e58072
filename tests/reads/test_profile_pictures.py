import io
import random

import oracles
import pytest

import scatfact as sf

np = pytest.importorskip("numpy")
pytest.importorskip("matplotlib")


def test_a_long_heading_stays_inside_the_picture():
    found = sf.profile(
        "ACGGTCATTGACCTAGAACG" * 10, ["ACGGTCATTGACCTAGAACG" * 10] * 1234, free_ends="reference"
    )
    found.add(["ACGGTCATTGACCTAGAAC" + "ACGGTCATTGACCTAGAACG" * 9])
    for picture in (found.summary_figure(), found.figure()):
        picture.draw_without_rendering()
        (heading,) = picture.texts
        assert heading.get_text().replace("\n", " ").startswith(str(found.summary()))
        assert heading.get_window_extent().x1 < picture.bbox.x1


def test_a_heat_map_pools_many_references_with_few_reads():
    rng = random.Random(1)
    pool = [oracles.random_word(rng, "ACGT", 30) for _ in range(600)]
    reads = [w[:7] + "N" + w[8:] if number % 20 == 0 else w for number, w in enumerate(pool)]
    axes = sf.profile(pool, reads, by_reference=True).figure().axes[1]
    (image,) = axes.images
    wanted = np.zeros((60, 30))
    wanted[::2, 7] = 0.1
    assert np.allclose(image.get_array(), wanted)
    assert (image.get_clim(), "10 in a line" in axes.get_ylabel()) == (pytest.approx((0, 0.1)), True)


def test_positions_without_reads_have_no_rate():
    found = sf.profile(["ACGGTCATTG", "TTGAC"], ["ACGGTCATTG", "TTGAC"], by_reference=True)
    assert found.figure().axes[0].images[0].get_array().mask.tolist() == [
        [False] * 10,
        [False] * 5 + [True] * 5,
    ]


def test_a_pool_of_wildcards_has_no_rate_of_substitutions():
    picture = sf.profile("NNNN", ["ACG"], wildcard="N").summary_figure()
    picture.save(io.BytesIO(), "svg")
    assert [text.get_text() for text in picture.axes[0].texts] == ["25%", "", "0%"]


def test_wildcards_do_not_dilute_the_substitutions_of_a_position():
    pool, reads = ["ANGGTCATTG", "TCGACCTAGA"], ["ACGGTCATTG", "TAGACCTAGA"]
    (bars,) = sf.profile(pool, reads, wildcard="N").figure().axes[1].patches
    assert bars.get_data().values.tolist() == [0, 1, *[0] * 8]
    (image,) = sf.profile(pool, reads, wildcard="N", by_reference=True).figure().axes[1].images
    assert image.get_array()[:, 1].tolist() == [None, 1]
