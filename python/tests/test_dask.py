import os
import signal

import dask.bag
import dask.dataframe
import pandas
import psutil
import pytest
from distributed import Client, Nanny, Scheduler, SpecCluster

import crosstalk

REFS = [f"the {n} quick brown Fox" for n in range(3000)]
HYPS = [f"the {n - n % 3} {'quick ' * (n % 4)}brown fox" for n in range(3000)]
TOTAL = crosstalk.count(REFS, HYPS)


@pytest.fixture
def cluster(tmp_path):
    # A LocalCluster without a dashboard would still serve HTTP on all interfaces.
    private = {"host": "127.0.0.1", "port": 0, "dashboard": False, "dashboard_address": "127.0.0.1:0"}
    worker = {"cls": Nanny, "options": {**private, "nthreads": 2, "local_directory": str(tmp_path)}}
    with SpecCluster({0: worker, 1: worker}, {"cls": Scheduler, "options": private}) as local, Client(local) as client:
        client.wait_for_workers(2)
        processes = [psutil.Process(), *psutil.Process().children(recursive=True)]
        assert {socket.laddr.ip for process in processes for socket in process.connections()} == {"127.0.0.1"}
        yield client


def test_a_killed_worker_does_not_change_the_totals(cluster, tmp_path):
    killed = tmp_path / "killed"

    def count_or_die(refs, hyps):
        counts = crosstalk.count(refs, hyps)
        if REFS[1500] in refs and not killed.exists():
            killed.touch()
            os.kill(os.getpid(), signal.SIGKILL)
        return counts

    bag = dask.bag.from_sequence(zip(REFS, HYPS), npartitions=30)
    assert cluster.compute(crosstalk.count_partitions(bag, 0, 1, count_or_die)).result(300) == TOTAL
    assert killed.exists()
    frame = dask.dataframe.from_pandas(pandas.DataFrame({"reference": REFS, "hypothesis": HYPS}), npartitions=7)
    assert cluster.compute(crosstalk.count_partitions(frame)).result(300) == TOTAL


def test_records_with_empty_partitions_and_another_measure():
    records = [{"n": n, "text": ref, "pred": hyp} for n, (ref, hyp) in enumerate(zip(REFS, HYPS))]
    bag = dask.bag.from_sequence(records, npartitions=6).filter(lambda record: record["n"] < 700)
    total = crosstalk.count_partitions(bag, "text", "pred", lambda refs, hyps: crosstalk.score(refs, hyps).counts)
    assert total.compute(scheduler="threads") == crosstalk.score(REFS[:700], HYPS[:700]).counts
