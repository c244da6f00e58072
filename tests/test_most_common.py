import pickle

import pytest
from oracles import thue_morse

import scatfact as sf
from scatfact.multiplicity_counts import SearchLimitError

pytestmark = pytest.mark.kernel


@pytest.mark.parametrize("kind", [str, str.encode, tuple])
def test_a_stopped_search_keeps_the_best_complement_found(kind):
    w, u = kind(thue_morse(600)), kind(thue_morse(200))
    with pytest.raises(SearchLimitError, match="memory limit of 4 MiB") as stopped:
        sf.most_common(w, u, 3, limits=sf.Limits(memory=2**22))
    word, count = stopped.value.best
    assert type(word) is type(w)
    assert count == sf.multiplicity(w, u, word) > sf.multiplicity(w, u, w[200:])
    copy = pickle.loads(pickle.dumps(stopped.value))
    assert (type(copy), str(copy), copy.best) == (SearchLimitError, str(stopped.value), (word, count))


def test_a_search_that_is_stopped_at_once_has_found_nothing():
    with pytest.raises(SearchLimitError, match="memory limit") as stopped:
        sf.most_common(thue_morse(3000), thue_morse(1000), 1, limits=sf.Limits(memory=1000))
    assert stopped.value.best is None
