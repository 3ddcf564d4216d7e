"""Scoring on a Dask cluster. Dask is imported only when this is used."""

from collections.abc import Callable, Hashable
from typing import Any

from ._counts import Counts
from ._jiwer import count

Measure = Callable[[list[str], list[str]], Counts]


def count_partitions(
    collection: Any, reference: Hashable = "reference", hypothesis: Hashable = "hypothesis", measure: Measure = count
) -> Any:
    """Return a ``dask.delayed`` of the total Counts of a Dask bag or data frame.

    ``reference`` and ``hypothesis`` name two columns of the frame, or two keys of each item of the bag:
    0 and 1 if the items are pairs. ``measure`` gets the two lists of texts of each partition.
    """
    import dask

    parts = [dask.delayed(_count_partition)(p, reference, hypothesis, measure) for p in collection.to_delayed()]
    return dask.delayed(sum)(parts, Counts())


def _count_partition(partition: Any, reference: Hashable, hypothesis: Hashable, measure: Measure) -> Counts:
    if hasattr(partition, "columns"):
        refs, hyps = list(partition[reference]), list(partition[hypothesis])
    else:
        items = list(partition)
        refs, hyps = [item[reference] for item in items], [item[hypothesis] for item in items]
    return measure(refs, hyps) if refs else Counts()
