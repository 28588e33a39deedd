"""Messages speak of arguments, and not of flags or of the package's own files."""

import pytest
from conftest import DATA, PRIOR

import epabc


def test_a_fresh_run_that_falls_short(tmp_path, capsys):
    with pytest.warns(epabc.EpabcWarning) as caught:
        fit = epabc.fit("normal", [*DATA, None], PRIOR, epsilon=0.1, accuracy=0.01, max_passes=2, out=tmp_path)

    said = "\n".join([*(str(warning.message) for warning in caught), repr(fit), capsys.readouterr().err])
    assert "Raise max_passes and repeat the call" in said
    assert "data, column 'y': 1 missing value" in said
    assert not [word for word in ("--", "inputs-", ".csv", "Resumed") if word in said]
    assert {warning.filename for warning in caught} == {__file__}
    assert epabc.load(tmp_path).warnings == fit.warnings


def test_a_refusal_names_rows_and_arguments(kept):
    prior = {**PRIOR, "mean": {"by": "arm", "each": "normal(0, 1)"}}
    with pytest.raises(epabc.InputError, match=r"data, row 2, column 'arm': 'High' is spelt 'high' on row 1"):
        epabc.fit("normal", {"arm": ["high", "High"], "y": [0.5, 0.7]}, prior)
    with pytest.raises(epabc.InputError, match="start again with force=True, or choose another folder with `out`"):
        epabc.fit("normal", DATA, PRIOR, out=kept.folder)
