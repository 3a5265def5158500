import pytest

from tocsin.formats import fitting


@pytest.mark.parametrize(
    ("text", "room", "kept"),
    [
        ("Go to high ground now. It is safe only when we say so.", 38, "Go to high ground now..."),
        ("ऊँचे स्थान पर जाएँ। खतरा टलने तक वापस न आएँ।", 32, "ऊँचे स्थान पर जाएँ..."),
        ("Go to St. Paul's school on the hill and stay there.", 38, "Go to St. Paul's school on the hill..."),
        ("Waves of 2.5 m will reach the whole coast.", 19, "Waves of 2.5 m..."),
        ("Go now. Take water. And then...", 38, "Go now. Take water. And then..."),
    ],
)
def test_a_cut_leaves_no_start_of_a_sentence_after_whole_ones(text, room, kept):
    assert fitting.share_out([text], lambda parts: len(parts[0]) <= room) == [kept]
