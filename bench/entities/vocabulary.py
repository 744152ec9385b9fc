"""Writes the tagger's vocabulary: python vocabulary.py src/text/tagger/vocabulary.model.json

It needs spacy, its model en_core_web_lg 3.8 (MIT; the vectors are CC0) and spacy-lookups-data (MIT), all by Explosion.
For each word it keeps its Brown cluster, two clusters and a few dimensions of its vector, and spaCy's label for it. It
reads no labelled text. Run `npm run train:tagger` afterwards.
"""

import gzip
import json
import re
import sys
from importlib.resources import files

import numpy as np
import spacy

COARSE, FINE = 64, 512
# One character holds a number from 0 to 63, and needs no escape in JSON.
DIGITS = [chr(code) for code in range(59, 124) if chr(code) != "\\"]
random = np.random.default_rng(0)


def lookup(name):
    return json.load(gzip.open(files("spacy_lookups_data") / "data" / f"en_lexeme_{name}.json.gz"))


def unit(vectors):
    return vectors / np.linalg.norm(vectors, axis=1, keepdims=True)


def clusters(vectors, count):
    """Spherical k-means, fitted on the commoner half of the words."""
    sample = vectors[: len(vectors) // 2]
    centres = sample[random.choice(len(sample), count, replace=False)]
    for _ in range(12):
        np.add.at(centres, (sample @ centres.T).argmax(1), sample)
        centres = unit(centres)
    return (vectors @ centres.T).argmax(1)


def labels_of(words):
    names = ["", *nlp.get_pipe("ner").labels]
    return [names.index(text[1].ent_type_) for text in nlp.pipe(f"about {word}, which" for word in words)]


def table(words, dimensions, labels):
    vectors = unit(np.array([nlp.vocab.get_vector(word) for word in words]))
    vectors -= vectors.mean(0)
    vectors = vectors @ np.linalg.eigh(vectors.T @ vectors)[1][:, ::-1][:, :128]
    levels = np.clip(np.rint(vectors / vectors.std(0) * 9), -32, 31).astype(int)[:, :dimensions] + 32
    coarse, fine = clusters(unit(vectors), COARSE), clusters(unit(vectors), FINE)
    # A Brown cluster is a path down a tree, with the first step in the lowest bit.
    paths = np.array([[brown.get(word, 0) >> shift & 63 for shift in (0, 6)] for word in words])
    codes = np.column_stack([paths, coarse, fine // 64, fine % 64, labels, levels])
    return {"words": " ".join(words), "codes": "".join(DIGITS[digit] for digit in codes.flat)}


def is_shouted(word):
    """A longer word in capitals is looked up as it is usually written."""
    return word.isupper() and len(word) > 4 and frequency.get(word.title(), -99) > frequency[word]


nlp = spacy.load("en_core_web_lg", exclude=["tok2vec", "tagger", "parser", "attribute_ruler", "lemmatizer"])
brown, frequency = lookup("cluster"), lookup("prob")
words = [nlp.vocab.strings[key] for key in nlp.vocab.vectors.key2row]
words = [word for word in words if word in frequency and re.fullmatch(r"[A-Za-zÀ-ÖØ-öø-ž]{1,20}", word)]
words.sort(key=lambda word: (-frequency[word], word))
capitalised = [word for word in words if word[0].isupper() and not is_shouted(word)][:80_000]
lower_case = [word for word in words if word[0].islower()][:14_000]
tables = {
    "capitalised": table(capitalised, 14, labels_of(capitalised)),
    "lowerCase": table(lower_case, 14, [0] * len(lower_case)),
}
with open(sys.argv[1], "w", encoding="utf8") as out:
    print(json.dumps(tables, ensure_ascii=False), file=out)
