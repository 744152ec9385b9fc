# Times trafilatura as measure.ts times the other readers. The job comes on stdin, and the result goes to stdout.
import gzip
import json
import resource
import sys
import time

from trafilatura import extract


def read(file: str) -> tuple[float, str]:
    with gzip.open(file) as saved:
        page = saved.read()
    before = time.process_time()
    # The labels leave out readers' comments.
    text = extract(page, include_comments=False, include_tables=True) or ""
    return (time.process_time() - before) * 1000, text


def peak_mib() -> float:
    if sys.platform == "darwin":
        return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 2**20
    # On Linux, ru_maxrss starts at the size of the parent process.
    with open("/proc/self/status") as status:
        return next(int(line.split()[1]) for line in status if line.startswith("VmHWM")) / 1024


job = json.load(sys.stdin)
for file in job["files"][: job["warmUp"]]:
    read(file)
ms, texts = zip(*map(read, job["files"]))
json.dump({"ms": ms, "texts": texts, "peakMib": peak_mib()}, sys.stdout)
