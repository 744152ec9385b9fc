"""The benchmark's BERT peer: python bert.py CACHE.jsonl SET.jsonl.gz...

Tags each text that the cache lacks with dslim/bert-base-NER, quantised to 8 bits, on one thread.
Needs torch and transformers.
"""

import gzip
import hashlib
import json
import os
import re
import sys
import time

import torch
from transformers import pipeline

KINDS = {"PER": "person", "ORG": "organization"}
# The model reads at most 512 tokens, so it is given a few sentences at a time.
PIECE = re.compile(r".{300,900}?[a-z]{3}[.!?][\"”]?\s|.{1,900}(?:\s|$)|.{1,900}", re.DOTALL)

cache, *sets = sys.argv[1:]
done = {json.loads(line)["sha256"] for line in open(cache)} if os.path.exists(cache) else set()
torch.set_num_threads(1)
tagger = pipeline("ner", "dslim/bert-base-NER", aggregation_strategy="first")
torch.ao.quantization.quantize_dynamic(
    tagger.model, {torch.nn.Linear: torch.ao.quantization.per_channel_dynamic_qconfig}, inplace=True
)

with open(cache, "a", buffering=1) as out:
    for line in (line for path in sets for line in gzip.open(path, "rt", encoding="utf8")):
        text = json.loads(line)["text"]
        sha256 = hashlib.sha256(text.encode()).hexdigest()
        if sha256 in done:
            continue
        began = time.process_time()
        found = [(piece.start(), name) for piece in PIECE.finditer(text) for name in tagger(piece.group())]
        seconds = time.process_time() - began
        # JavaScript counts in UTF-16 units.
        offset = lambda at: len(text[:at].encode("utf-16-le")) // 2
        names = [
            {"start": offset(at + name["start"]), "end": offset(at + name["end"]), "kind": KINDS[name["entity_group"]]}
            for at, name in found
            if name["entity_group"] in KINDS
        ]
        print(json.dumps({"sha256": sha256, "seconds": seconds, "names": names}), file=out)
