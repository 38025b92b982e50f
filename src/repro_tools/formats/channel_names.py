"""What a channel's name tells: which electrode it is under its decorations, and of what kind.

Most questions are asked of a whole list, since a name alone is often ambiguous: A1 is an ear, a
BioSemi electrode or a BTi magnetometer, depending on its company.
"""

import re
import unicodedata
from collections import Counter, defaultdict
from collections.abc import Callable, Sequence
from functools import lru_cache, wraps
from typing import TypeVar

# T5 and T6 are P7 and P8, although MNE-Python's aliases send them to T9 and T10.
OLD_NAMES = {"t3": "t7", "t4": "t8", "t5": "p7", "t6": "p8", "o9": "i1", "o10": "i2"}

_SITE = (
    r"(?:(?:fp|af|aff|afp|f|ffc|fft|fc|ft|fcc|ftt|c|t|ccp|ttp|cp|tp|cpp|tpp|p|ppo|po|poo|o|oi|i)"
    r"(?:z|(?:[1-9]|10)h?)|[am][12])"
)
_TYPE_PREFIX = re.compile(r"^(?:eeg|pol)[\s_:.-]*(?=[a-z])", re.IGNORECASE)
_UNIT_SUFFIX = re.compile(r"\s*[(\[](?:[muμ]?v|eeg)[)\]]$", re.IGNORECASE)
_COMMON_REFERENCE = re.compile(
    r"(?<=\w)\s*[\s_:-]\s*(?:ref\d?|le|ar|av[egr]?|average|avref|car|cms|lm|g[12]|eeg"
    r"|[am]12|\(?[am]1[+/]?[am]2\)?)$",
    re.IGNORECASE,
)
_DERIVATION = re.compile(rf"({_SITE})\s*[_:–-]\s*(?:eeg\s*)?({_SITE})", re.IGNORECASE)
_SITE_AND_TAIL = re.compile(rf"({_SITE})\s*[_:–-]\s*(\w+)", re.IGNORECASE)
_NO_REFERENCE = re.compile(rf"{_SITE}|csd|sc?d|s?lap\w*|hjorth|bip\w*", re.IGNORECASE)
_SITE_PAIR = re.compile(rf"({_SITE})\s*[/(]\s*({_SITE}|\d+h?)\)?", re.IGNORECASE)
_BEHIND_THE_EARS = ({"a1", "m1", "tp9"}, {"a2", "m2", "tp10"})
_CTF_SERIAL = re.compile(r"^(m[lrz][cfopt]\d\d|b[gpr]\d|[gpqr]\d\d)-\d{3,4}$", re.IGNORECASE)

_NOT_BRAIN = {
    "eog": r".*eog.*|[lr]oc(?:[\W_].*)?|[lis]o[12]|[is]o[lr]?"
    r"|[lr]?[hv]eo(?:[lrubtd\d]|[\W_].*)?"
    r"|[lr][hv]e|[hv]e[lr]|(?:[hvlr]|left|right)?[\W_]?eyes?(?:[\W_].*|[lr\d])?|blinks?",
    "ecg": r".*e[ck]g.*",
    "emg": r".*emg.*|chin\d?",
    "stim": r"status|sti\d+|stim.*|.*trig.*|markers?|mkr.*|events?|(?:[eb]df)?annotations|uppt\d+",
    "misc": r"exg\d|erg\d|gsr\d?|eda|resp.*|pleth?|ppg|pulse|temp.*|s[ap]o2|photic.*|misc.*|aux.*"
    r"|acc[\W_]?[xyz]|[xyz]_dir|gfp|.*(?:gaze|pupil|contra|ipsi).*|snore|(?:air)?flow|thorax|abdomen",
}
_CTF, _CTF_REFERENCE = r"m[lrz][cfopt]\d\d", r"b[gpr]\d|[gpqr][1-3][1-3]"
_BTI_REFERENCE = r"m[lcr]?[xyz]a?a|g[xyz][xyz]a"


_Answer = TypeVar("_Answer")


def _remembered(
    ask: Callable[[Sequence[str]], list[_Answer]],
) -> Callable[[Sequence[str]], list[_Answer]]:
    """Keep a function's latest answers: every step, for every file, asks about the same names."""
    cached = lru_cache(32)(ask)
    return wraps(ask)(lambda names: list(cached(tuple(names))))


def abridged(names: Sequence[str], shown: int = 8) -> str:
    """Return a list of names that fits on a line."""
    more = f" and {len(names) - shown} more" if len(names) > shown else ""
    return ", ".join(names[:shown]) + more


@lru_cache(4096)
def plain(name: str) -> str:
    """Return a name without letter case and spaces: "EEG 001" is "eeg001"."""
    return "".join(unicodedata.normalize("NFKC", name).split()).casefold()


@_remembered
def undecorated(names: Sequence[str]) -> list[str]:
    """Return the names without type, unit and common reference: "EEG T3-Ref" is "T3".

    An electrode after the dash counts as the reference only if all such names share it, and any
    other word, as in "Fp1-G19" or "Fp1-Nose", if most names do.
    """
    bare = [_stripped(name) for name in names]
    tails = [_SITE_AND_TAIL.fullmatch(name) for name in bare]
    for word, count in Counter(tail[2] for tail in tails if tail).most_common(1):
        if count > max(2, len(names) / 2) and not _NO_REFERENCE.fullmatch(word):
            bare = [t[1] if t and t[2] == word else n for n, t in zip(bare, tails, strict=True)]
    pairs = [_DERIVATION.fullmatch(name) for name in bare]
    if len({plain(pair[2]) for pair in pairs if pair}) != 1 or _mostly_sites(bare):
        return bare
    return [pair[1] if pair else name for name, pair in zip(bare, pairs, strict=True)]


def electrode_keys(names: Sequence[str]) -> list[str]:
    """Return what all spellings of each electrode share: "EEG T3-Ref" and "T7" are "t7"."""
    return _keys(names, _vertex_names(names))


def _keys(names: Sequence[str], vertex: set[str]) -> list[str]:
    keys = map(plain, undecorated(names))
    return ["cz" if key in vertex else OLD_NAMES.get(key, key) for key in keys]


def _vertex_names(names: Sequence[str]) -> set[str]:
    """Return what the reference at Cz may be called, if these are the names of an EGI net."""
    keys = map(plain, undecorated(names))
    numbers = {int(key[1:]) for key in keys if re.fullmatch(r"e\d+", key)}
    if len(numbers) < 20:
        return set()
    last = {f"e{max(numbers)}"} if max(numbers) in (33, 65, 129, 257) else set()
    return {"vref", "vertex", "vertexreference", *last}


def shared_keys(*lists: Sequence[str]) -> list[list[str]]:
    """Return a key for each name of each list, equal where two lists mean the same channel.

    Spellings that one list holds side by side, such as T3 and T7, stay apart in all.
    """
    vertex = _vertex_names([name for names in lists for name in undecorated(names)])
    tiers = [
        list(zip(_keys(n, vertex), map(plain, undecorated(n)), map(plain, n), strict=True))
        for n in lists
    ]
    tier_of: dict[str, int] = defaultdict(int)
    for keys in tiers:
        groups = defaultdict(set)
        for spellings in keys:
            groups[spellings[0]].add(spellings)
        for key, group in groups.items():
            needed = next(t for t in range(3) if len({s[t] for s in group}) == len(group))
            tier_of[key] = max(tier_of[key], needed)
    return [[spellings[tier_of[spellings[0]]] for spellings in keys] for keys in tiers]


def bipolar(names: Sequence[str]) -> list[str]:
    """Return the names, such as "Fp1-F7", of differences that have no reference in common."""
    pairs = zip(names, undecorated(names), strict=True)
    return [name for name, bare in pairs if _DERIVATION.fullmatch(bare)]


def collapsed(names: Sequence[str]) -> list[str]:
    """Return the names, such as "PO7/PO8" or "C3/4", of channels that mix two mirrored sites."""

    def is_mirrored(name: str) -> bool:
        if not (pair := _SITE_PAIR.fullmatch(name)):
            return False
        (row, *first), (other, *second) = (re.split(r"(\d+)", site) for site in pair.groups())
        if not (first and second and other in ("", row)):
            return False
        low, high = sorted((int(first[0]), int(second[0])))
        return low % 2 == 1 and high == low + 1

    return [
        n for n, bare in zip(names, undecorated(names), strict=True) if is_mirrored(plain(bare))
    ]


def ten_five(names: Sequence[str]) -> list[bool]:
    """Tell which names are sites of the 10-5 system, which holds the 10-20 and 10-10 ones.

    None is in a cap that numbers its electrodes by letter, as BioSemi's A1 … D32 do.
    """
    keys = electrode_keys(names)
    if is_lettered(names):
        return [False] * len(keys)
    return [re.fullmatch(_SITE, key) is not None for key in keys]


def is_lettered(names: Sequence[str]) -> bool:
    """Tell a cap whose names are a bundle's letter and a number, so that C3 is not the 10-20 C3."""
    keys = [plain(name) for name in undecorated(names)]
    numbered = [key for key in keys if re.fullmatch(r"[a-h]\d{1,3}", key)]
    n_foreign = sum(re.fullmatch(_SITE, key) is None for key in numbered)
    n_native = sum(re.fullmatch(_SITE, key) is not None for key in keys if key not in numbered)
    return n_foreign > max(2, n_native)


@_remembered
def kinds_by_name(names: Sequence[str]) -> list[str | None]:
    """Return eeg, mag, grad, meg, ref_meg, eog, ecg, emg, stim or misc; None if a name is mute."""
    keys = [plain(name) for name in undecorated(names)]

    def count(pattern: str) -> int:
        return sum(re.fullmatch(pattern, key) is not None for key in keys)

    patterns = dict(_NOT_BRAIN)
    if count(r"meg\d{4}") == count(r"meg\d{3}[123]"):  # Neuromag's triplets
        patterns |= {"mag": r"meg\d{3}1", "grad": r"meg\d{3}[23]"}
    patterns["meg"] = rf"meg\d+|{_CTF}|ag\d{{3}}"
    if count(_CTF):
        patterns["ref_meg"] = _CTF_REFERENCE
    elif count(r"a\d{1,3}") > 100:  # BioSemi's bundle A ends at 32
        patterns |= {"meg": r"a\d{1,3}", "ref_meg": _BTI_REFERENCE}
    elif count(patterns["meg"]):
        patterns["ref_meg"] = r"(?:rm|ref|rf[mg])\d+"
    patterns["eeg"] = rf"{_SITE}|eeg\d+"
    derived = {*collapsed(names), *(bipolar(names) if _mostly_sites(keys) else ())}
    return [
        "misc"
        if name in derived
        else next((kind for kind, form in patterns.items() if re.fullmatch(form, key)), None)
        for name, key in zip(names, keys, strict=True)
    ]


def _stripped(name: str) -> str:
    name = _UNIT_SUFFIX.sub("", unicodedata.normalize("NFKC", name).strip(" '\"")).rstrip(". ")
    name = _CTF_SERIAL.sub(r"\1", _COMMON_REFERENCE.sub("", _TYPE_PREFIX.sub("", name)))
    if pair := _SITE_PAIR.fullmatch(name):  # two names of one electrode, as in "T7/T3"
        sites = {OLD_NAMES.get(site.lower(), site.lower()) for site in pair.groups()}
        if len(sites) == 1 or any(sites <= side for side in _BEHIND_THE_EARS):
            return pair[1]
    return name


def _mostly_sites(names: Sequence[str]) -> bool:
    """Tell a referential recording, in which an odd "F3-F4" is an extra, bipolar channel."""
    n_sites = sum(re.fullmatch(_SITE, plain(name)) is not None for name in names)
    return n_sites > sum(_DERIVATION.fullmatch(name) is not None for name in names)
