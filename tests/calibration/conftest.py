import pytest


@pytest.fixture
def saved(tmp_path):
    """Writes columns as a laboratory's table, and returns its path."""

    def save(*columns, header="displacement (mm),force (kN)", name="test.csv"):
        rows = (",".join(f"{value:.8g}" for value in row) for row in zip(*columns, strict=True))
        (tmp_path / name).write_text("\n".join([header, *rows]) + "\n", encoding="utf-8")
        return tmp_path / name

    return save
