import threading
import warnings

import mne

from repro.common.files.quiet import quietly


def test_only_this_threads_warnings_are_caught(capsys):
    with warnings.catch_warnings(record=True, action="always") as shown:
        filters = list(warnings.filters)
        with quietly() as caught:
            other = threading.Thread(target=warnings.warn, args=["theirs"])
            other.start()
            other.join()
            warnings.warn("ours", stacklevel=1)
            mne.utils.logger.critical("chatter")
        assert warnings.filters == filters
    assert (caught, [str(warning.message) for warning in shown]) == (["ours"], ["theirs"])
    assert "chatter" not in capsys.readouterr().out
