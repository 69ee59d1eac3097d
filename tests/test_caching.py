"""A cached property is worked out once, and keeps no other instance waiting."""

import threading
from concurrent.futures import ThreadPoolExecutor

from finopt.caching import cached_property


def test_two_instances_work_their_values_out_at_the_same_time():
    both_inside = threading.Barrier(2, timeout=60)  # a lock would let in one at a time, and break this

    class Meeting:
        @cached_property
        def place(self):
            return both_inside.wait()

    meetings = [Meeting(), Meeting()]
    with ThreadPoolExecutor(2) as pool:
        places = list(pool.map(lambda each: each.place, meetings))
    assert sorted(places) == [0, 1]
    assert [each.place for each in meetings] == places
