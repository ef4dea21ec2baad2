"""`decode`, `encode` and `read`."""

import gzip
import io
import json
import os
import pickle
from pathlib import Path

import cellbar
import pytest
from support import EAB_CLASS_3, OPEN_CELL, ROOT, command

BITMAP = "eab-Param-r11.eab-Common-r11.eab-BarringBitmap-r11"


def test_pycrates_messages_decode_to_its_values_and_encode_back() -> None:
    vectors = (ROOT / "tests/data/pycrate.jsonl").read_text().splitlines()
    assert vectors
    for vector in map(json.loads, vectors):
        data = bytes.fromhex(vector["hex"])
        message = cellbar.decode(vector["channel"], data)
        assert cellbar.encode(vector["channel"], message.value) == data
        assert without_annotations(message.value) == vector["value"]


def without_annotations(value: object) -> object:
    if isinstance(value, dict):
        return {key: without_annotations(it) for key, it in value.items() if key[0] != "_"}
    return [without_annotations(it) for it in value] if isinstance(value, list) else value


def test_a_field_has_its_path_value_and_bits() -> None:
    message = cellbar.decode("lte-sib14", bytearray(b"\x40\x40"))
    bitmap = message.fields[-1]
    assert (bitmap.path, bitmap.value, bitmap.bits) == (BITMAP, "1000", range(6, 16))
    assert message.find("eab-BarringBitmap-r11") == bitmap
    assert message.find("cellBarred") is None
    assert message.name == "SIB14" and "bars class 3" in str(message)


def test_errors_say_where() -> None:
    with pytest.raises(cellbar.DecodeError, match="needs 10 bits") as decoding:
        cellbar.decode("lte-sib14", b"\x40")
    error = pickle.loads(pickle.dumps(decoding.value))
    assert (error.bit, error.path, error.cut_short) == (6, BITMAP, True)
    with pytest.raises(cellbar.EncodeError, match="thresh0") as encoding:
        cellbar.encode("lte-sib14", {"eab-PerRSRP-r15": "thresh9"})
    assert encoding.value.path == "eab-PerRSRP-r15"
    with pytest.raises(cellbar.Error, match="did you mean"):
        cellbar.decode("lte-sib41", b"\x40")
    with pytest.raises(TypeError, match="fromhex"):
        cellbar.decode("lte-sib14", "4040")  # type: ignore[arg-type]


def test_a_value_that_is_no_json_is_an_encode_error() -> None:
    circle: list[object] = []
    circle.append(circle)
    for value in [circle, {"eab-PerRSRP-r15": b"\0"}, float("nan"), 1 << 200]:
        with pytest.raises(cellbar.EncodeError):
            cellbar.encode("lte-sib14", value)


def test_read_takes_a_path_a_file_or_its_contents(tmp_path: Path) -> None:
    text, capture = tmp_path / "cell.hex", tmp_path / "cell.pcapng"
    text.write_text(f"{OPEN_CELL}\n@1.5 {EAB_CLASS_3}\n")
    command("encode", text, "--pcap", capture)
    octets = capture.read_bytes()
    for messages in [
        cellbar.read(text),
        cellbar.read(str(capture)),
        cellbar.read(gzip.compress(octets)),
        cellbar.read(io.BytesIO(octets)),
    ]:
        found = [(it.frame, it.time, it.name) for it in messages]
        assert found == [(1, 0, "SIB1"), (2, 1.5, "SIB14")]


def test_read_yields_a_message_while_its_pipe_is_still_open() -> None:
    reading, writing = os.pipe()
    with open(reading, "rb") as source, open(writing, "wb", buffering=0) as sink:
        sink.write(f"{EAB_CLASS_3}\n".encode())
        assert next(cellbar.read(source)).name == "SIB14"


def test_read_warns_of_a_bad_line_and_goes_on() -> None:
    with pytest.warns(cellbar.InputWarning) as caught:
        messages = list(cellbar.read(b"lte-sib14 404\nlte-sib14 40\nlte-sib14 4040\n"))
    assert [it.error and it.error.bit for it in messages] == [6, None]
    line, frame = (it.message for it in caught)
    assert "line 1" in str(line) and "frame 2" in str(frame)
    assert caught[0].filename == __file__


def test_like_warnings_are_counted_after_the_first_few() -> None:
    with pytest.warns(cellbar.InputWarning) as caught:
        assert len(list(cellbar.read(b"lte-sib14 40\n" * 50))) == 50
    assert len(caught) == 4 and "50 times" in str(caught[3].message)


def test_an_input_that_cannot_be_read_raises(tmp_path: Path) -> None:
    class Broken(io.RawIOBase):
        def read(self, size: int = -1) -> bytes:
            raise ZeroDivisionError

    with pytest.raises(FileNotFoundError):
        next(cellbar.read(str(tmp_path / "absent.pcap")))
    with pytest.raises(cellbar.InputError, match="zip"):
        next(cellbar.read(b"PK\3\4" + bytes(64)))
    with pytest.raises(ZeroDivisionError):
        next(cellbar.read(Broken()))
