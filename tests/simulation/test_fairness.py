from tests.simulation import study


def test_a_few_hundred_simulated_sheets_are_marked_fairly():
    outcomes = study.run_study(sheets=400, seed=1)
    missed = [figure for figure in study.figures(outcomes) if not figure.met]
    assert not missed, study.summarise(outcomes)
