"""Compressed scans and archives give what the plain files give, and leave nothing behind."""

import bz2
import gzip
import io
import json
import lzma
import math
import os
import struct
import tarfile
import zipfile
import zlib
from pathlib import Path

import h5py
import pytest

from program import (COLS, ON_WINDOWS, QUICK, ROWS, band_angles, grainfit, posix_only, results,
                     snapshot, statuses, summary, write_scan)

CPR = f"""[Job]
xCells={COLS}
yCells={ROWS}
GridDist=0.5
[Fields]
Count=3
Field1=3
Field2=4
Field3=5
[Phases]
Count=1
[Phase1]
StructureName=Nickel
LaueGroup=11
""".encode()


@pytest.fixture(autouse=True)
def temporary_folder(scratch_folder, monkeypatch):
    Path("tmp").mkdir()
    # Debian's Wine looks for its running server in TMPDIR too, unless there is a /run/user.
    servers = list(Path(os.environ.get("TMPDIR", "/tmp")).glob("wine-*")) if ON_WINDOWS else []
    for server in servers:
        Path("tmp", server.name).symlink_to(server)
    monkeypatch.setenv("TMPDIR", str(Path("tmp").resolve()))
    yield
    assert {left.name for left in Path("tmp").iterdir()} == {server.name for server in servers}


def ang(seed=1):
    return write_scan("plain/a.ang", seed).read_bytes()


def crc(seed=1):
    return b"".join(struct.pack("<B3f", 1, *point) for row in band_angles(seed) for point in row)


def zipped(members):
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in members.items():
            archive.writestr(name, data)
    return packed.getvalue()


def tarred(members, compression="", **options):
    packed = io.BytesIO()
    with tarfile.open(fileobj=packed, mode=f"w:{compression}", **options) as archive:
        for name, data in members.items():
            entry = tarfile.TarInfo(name)
            entry.size = len(data)
            archive.addfile(entry, io.BytesIO(data))
    return packed.getvalue()


def put(files):
    for name, data in files.items():
        Path("in", name).parent.mkdir(parents=True, exist_ok=True)
        Path("in", name).write_bytes(data)


def run(*flags, status=0):
    return grainfit("run", "in", "-o", "out", *QUICK, *flags, status=status)


def grains(folder):
    return Path("out", folder, "grains.csv").read_bytes()


def test_every_packing_gives_the_plain_result():
    scan = ang()
    packed = {
        "b.ang.gz": gzip.compress(scan), "c.ang.bz2": bz2.compress(scan),
        "d.ANG.XZ": lzma.compress(scan), "e.ang.lzma": lzma.compress(scan, lzma.FORMAT_ALONE),
        "f.zip": zipped({"x/a.ang": scan, "notes.txt": "dear Bob", "__MACOSX/x/._a.ang": "fork"}),
        "g.tar": tarred({"./a.ang": scan}), "h.tar.gz": tarred({"a.ang": scan}, "gz"),
        "i.ang.tgz": tarred({"a.ang": scan}, "gz"), "j": gzip.compress(scan),
        "k.ang.gz": gzip.compress(scan[:999]) + gzip.compress(scan[999:]), "l.ang.gz": scan,
        "m_0.5um.zip": zipped({"no extension": scan}), "n.ang": gzip.compress(scan)}
    put({"a.ang": scan, **packed})
    assert "passed over" not in run().stderr
    assert results() == [*"abcdefghijkl", "m_0.5um", "n"]
    assert {grains(folder) for folder in results()} == {grains("a")}
    assert "14 skipped" in run().stderr
    put({"b.ang.gz": gzip.compress(ang(2))})
    assert "1 ok, 13 skipped" in run().stderr


@pytest.mark.parametrize("pack", [zipped, tarred, lambda members: tarred(members, "xz")])
def test_each_scan_of_an_archive_is_its_own_member(pack):
    members = {"map.crc": crc(3), "día 1/a.ang": ang(1), "../../up.ang": ang(2), "map.cpr": CPR}
    put({"study": pack(members), "1.ang": ang(1), "2.ang": ang(2), "3.cpr": CPR, "3.crc": crc(3)})
    run()
    folders = {row["scan"]: row["folder"] for row in summary() if row["scan"]}
    assert folders == {"día 1/a.ang": "study_día 1_a", "../../up.ang": "study__.._.._up",
                       "map.cpr": "study_map"}
    assert [grains(folder) for folder in ("study_día 1_a", "study__.._.._up", "study_map")] == [
        grains("1"), grains("2"), grains("3")]
    assert not list(Path().rglob("up.ang"))
    put({"study": pack({"0.ang": ang(4)} | members)})
    run()
    assert len(summary()) == 7


@pytest.mark.parametrize("cpr_name, crc_name", [
    ("b.cpr.gz", "b.crc.gz"), ("b.cpr", "b.CRC.gz"), ("b.cpr.gz", "b.crc")])
def test_the_halves_of_a_pair_may_be_compressed_on_their_own(cpr_name, crc_name):
    def put_pair(seed):
        put({name: gzip.compress(data) if name.endswith("gz") else data for name, data in
             {cpr_name: CPR, crc_name: crc(seed), "a.cpr": CPR, "a.crc": crc(seed)}.items()})

    for seed in (1, 2):
        put_pair(seed)
        run()
        assert statuses() == {"in/a.cpr": "ok", f"in/{cpr_name}": "ok"}
        assert grains("a") == grains("b")


def test_hdf5_and_labels_may_be_compressed():
    grainfit("simulate", "-o", "a.h5", "--shape", f"{COLS}x{ROWS}", "--grain-size", 5)
    volume = Path("a.h5").read_bytes()
    put({"a.h5": volume, "b.h5.gz": gzip.compress(volume),
         "c.tar": tarred({"1.h5": volume, "2.ang": ang()})})
    run()
    assert results() == ["a", "b", "c_1", "c_2"]
    assert grains("a") == grains("b") == grains("c_1")
    halves = (("1 " * 5 + "2 " * (COLS - 5) + "\n") * ROWS).encode()
    Path("b.txt.gz").write_bytes(gzip.compress(halves))
    answer = grainfit("info", "in/b.h5.gz", "--labels", "{stem}.txt.gz", "--json").stdout
    [scan] = json.loads(answer)["scans"]
    assert (scan["labels"], scan["label_source"]) == (2, "b.txt.gz")
    said = grainfit("info", "in/a.h5", "--labels", "in/b.h5.gz:/absent", status=1).stderr
    assert "labels in/b.h5.gz: no dataset /absent" in said
    assert "one file" in grainfit("info", "in/a.h5", "--labels", "in/c.tar", status=1).stderr


def test_a_member_may_hold_several_scans():
    for seed in (1, 2):
        grainfit("simulate", "-o", f"{seed}.h5", "--shape", "20x12", "--grain-size", 5,
                 "--seed", seed)
    with h5py.File("1.h5", "a") as both, h5py.File("2.h5") as second:
        [name] = second["DataContainers"]
        both["DataContainers"].move(name, "one")
        second.copy(f"DataContainers/{name}", both["DataContainers"], "two")
    data = Path("1.h5").read_bytes()
    put({"a.h5": data, "b.h5.gz": gzip.compress(data),
         "c.zip": zipped({"x.ang": ang(), "y.h5": data})})
    run()
    assert grains("a_one") != grains("a_two")
    for scan in ("one", "two"):
        assert grains(f"a_{scan}") == grains(f"b_{scan}") == grains(f"c_y.h5_{scan}")


def with_other_digit(packed):
    """In stored data, so that only a checksum can tell."""
    assert b" 100 0.9" in packed
    return packed.replace(b" 100 0.9", b" 101 0.9", 1)


def test_damage_fails_and_is_never_misread():
    scan = ang()
    stored = io.BytesIO()
    with zipfile.ZipFile(stored, "w") as archive:
        archive.writestr("a.ang", scan)
    two = {"a.ang": scan, "b.ang": ang(2)}
    put({"a.ang.gz": with_other_digit(gzip.compress(scan, 0)),
         "b.ang.gz": gzip.compress(scan)[:-20], "c.zip": with_other_digit(stored.getvalue()),
         "d.tar.gz": with_other_digit(gzip.compress(tarred(two), 0)),
         "e.zip": zipped(two)[:-500], "f.tar": tarred(two)[:14000],
         "g.ang.xz": lzma.compress(scan)[:-20], "good.ang": scan,
         "h.zip": zipped({"a.cpr": CPR}), "i.ang.gz": gzip.compress(b"")})
    run(status=1)
    reasons = {row["input"][3]: row["reason"] for row in summary() if row["status"] == "failed"}
    assert all("may be damaged" in reasons[name] for name in "abcdefg"), reasons
    assert ".crc" in reasons["h"] and "i" in reasons
    assert results() == ["good"]


def test_a_bomb_is_refused():
    packer = zlib.compressobj(wbits=31)
    start = packer.compress(ang() + bytes(1 << 20)) + packer.flush(zlib.Z_FULL_FLUSH)
    megabyte = packer.compress(bytes(1 << 20)) + packer.flush(zlib.Z_FULL_FLUSH)
    claim = tarfile.TarInfo("a.ang")
    claim.size = 5_000_000_000
    put({"a.ang.gz": start + megabyte * 5000, "b.tar.gz": gzip.compress(claim.tobuf() + ang())})
    run(status=1)
    assert ["limit of 256 MB plus 100 times" in row["reason"] for row in summary()] == [True] * 2


@posix_only
def test_only_what_a_killed_process_of_this_machine_unpacked_is_removed():
    spared = [f"grainfit-unpacked-{os.uname().nodename}2+in-use", "other"]
    for name in f"grainfit-unpacked-{os.uname().nodename}+killed", *spared:
        Path("tmp", name).mkdir()
        Path("tmp", name, "member.ang").write_text("left")
    put({"a.ang.gz": gzip.compress(ang())})
    run()
    assert sorted(os.listdir("tmp")) == spared
    for name in spared:
        Path("tmp", name, "member.ang").unlink()
        Path("tmp", name).rmdir()


def test_files_that_look_like_scans_are_counted_and_listed():
    numbers = b"0.1 0.2 0.3 1 2\n" * 20
    put({"a.ang": ang(), "bare.txt": numbers, "project.oipx": b"\0", "notes.txt": b"1 2 3\n",
         "photos.zip": zipped({"a.jpg": "picture"}),
         "outer.zip": zipped({"b.ang": ang(), "c.ang.gz": gzip.compress(ang()), "t.txt": numbers})})
    assert "passed over 4 files that look like scans" in run().stderr
    listed = [line for line in run("--dry-run").stdout.splitlines() if line.startswith("pass ")]
    assert [line.split()[1] for line in listed] == [
        "in/bare.txt", "in/outer.zip", "in/outer.zip", "in/project.oipx"]
    assert "--columns" in listed[0] and "c.ang.gz: an archive inside" in listed[1]


def test_info_goes_on_after_a_bad_file():
    put({"a.ang": ang(), "b.zip": zipped({"1.ang": ang(), "2.ang": ang()})})
    done = grainfit("info", "in/a.ang", "absent.ang", "in/b.zip", "--json", status=1)
    answers = [json.loads(line) for line in done.stdout.splitlines()]
    assert [[scan["name"] for scan in answer["scans"]] for answer in answers] == [
        [""], ["1.ang", "2.ang"]]
    assert "absent.ang" in done.stderr


def with_field(archive, name, offset, value):
    """Sets a 16-bit field of a member's two headers: its flags at offset 6, its method at 8."""
    data = bytearray(archive)
    local, central = data.index(name.encode()) - 30, data.rindex(name.encode()) - 46
    data[local + offset:local + offset + 2] = struct.pack("<H", value)
    data[central + offset + 2:central + offset + 4] = struct.pack("<H", value)
    return bytes(data)


@pytest.mark.parametrize("offset, value, cause", [(6, 1, "encrypted"), (8, 9, "Deflate64")])
def test_a_member_that_cannot_be_unpacked_fails_alone(offset, value, cause):
    archive = zipped({"quote.pdf": "price" * 9, "b.ang": ang(), "notes.txt": "x" * 9,
                      "c.ang": ang()})
    for name in "quote.pdf", "b.ang", "notes.txt":
        archive = with_field(archive, name, offset, value)
    put({"a.zip": archive})
    said = run(status=1).stderr
    assert {row["scan"]: row["status"] for row in summary()} == {"b.ang": "failed", "c.ang": "ok"}
    assert cause in said and "damaged" not in said and "passed over 1 " in said


def test_an_archive_in_an_archive_is_refused_as_that():
    inner = zipped({"a.ang": ang()})
    put({"a.zip": zipped({"b.zip": inner}), "c.zip": zipped({"no extension": inner}),
         "d.zip": zipped({"b.zip": inner, "notes.txt": "dear Bob"})})
    for name in "acd":
        assert "an archive inside an archive" in grainfit("info", f"in/{name}.zip", status=1).stderr


@pytest.mark.parametrize("pack, code_page", [(zipped, "cp437"), (zipped, "cp1252"),
                                             (tarred, "cp1252")])
def test_folders_in_a_code_page_stay_apart(pack, code_page):
    names = ["Probe ä/a.ang", "Probe Ö/a.ang"]
    if pack is zipped:
        archive = zipped({"Probe 0/a.ang": ang(1), "Probe 1/a.ang": ang(2)})
        for number, name in enumerate(names):
            archive = archive.replace(b"Probe %d/a.ang" % number, name.encode(code_page))
    else:
        archive = tarred({name: ang() for name in names}, format=tarfile.USTAR_FORMAT,
                         encoding=code_page)
    put({"a": archive})
    run()
    assert {row["scan"] for row in summary()} == set(names)


def test_a_tar_without_a_signature_and_zstd_after_a_skippable_frame():
    scan = ang()
    tar = bytearray(tarred({"a.ang": scan}, format=tarfile.USTAR_FORMAT))
    tar[148:156], tar[257:345] = b" " * 8, bytes(88)
    tar[148:155] = b"%06o\0" % sum(tar[:512])
    raw_block = struct.pack("<I", len(scan) << 3 | 1)[:3] + scan
    zstd = struct.pack("<4IBI", 0x184D2A50, 4, 0, 0xFD2FB528, 0xA0, len(scan)) + raw_block
    put({"a.ang": scan, "b.tar": tar, "c.ang.zst": zstd, "d.tar.gz": gzip.compress(tar)})
    run()
    assert [grains(folder) for folder in "bcd"] == [grains("a")] * 3


def test_outputs_in_an_archive_are_no_scans():
    write_scan("work/a.ang")
    grainfit("run", "work/a.ang", "-o", "work/results", "--outputs", "h5,ang")
    put({"a.zip": zipped(snapshot("work"))})
    run()
    assert len(summary()) == 1


def test_an_xtalview_site_is_read_packed_as_unpacked():
    rows = (f"{y} {x} {' '.join(str(math.degrees(angle)) for angle in point)} 0"
            for y, row in enumerate(band_angles(1)) for x, point in enumerate(row))
    table = "\n".join(["width height", "y x Phi1 PHI Phi2 PhaseID", f"{COLS} {ROWS}", *rows, ""])
    beside = {"site.json": b'{"MapStepSize": 2e-7}',
              "phases/p.json": b'{"space_group_number": 194}',
              "phases/active.json": b'{"ActivePhasesList": [{"Name": "Zr", "File": "p.json"}]}'}
    site = {"results/a.idx": table.encode(), **beside}
    put({"b.zip": zipped(site), "c.tar": tarred({f"x/{name}": site[name] for name in site}),
         "results/a.idx.gz": gzip.compress(table.encode()), **beside})
    for name in "b.zip", "c.tar", "results/a.idx.gz":
        said = grainfit("info", f"in/{name}").stdout
        assert "step 0.2 um" in said and "Zr (6/mmm)" in said
