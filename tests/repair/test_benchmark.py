from collections import Counter

import ocr_repair


def test_other_editions_and_other_damage():
    counts = sum((ocr_repair.score(seed, 0.15, 6) for seed in range(4)), Counter())
    total = ocr_repair.total
    assert total(counts, "damage", "right") >= 0.95 * total(counts, "damage")
    assert total(counts, "misprint", "right") == total(counts, "misprint") > 0
    assert total(counts, "", "wrong") == 0
