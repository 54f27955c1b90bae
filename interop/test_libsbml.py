"""libSBML finds no fault in the SBML that we write."""

import libsbml

from command import boolctl, convert


def validated(path):
    document = libsbml.readSBMLFromFile(str(path))
    document.setConsistencyChecks(libsbml.LIBSBML_CAT_UNITS_CONSISTENCY, False)
    document.setConsistencyChecks(libsbml.LIBSBML_CAT_MODELING_PRACTICE, False)
    document.checkConsistency()
    assert [document.getError(i).getMessage() for i in range(document.getNumErrors())] == []
    return document


def test_models_are_valid(model, tmp_path):
    document = validated(convert(model, tmp_path / "out.sbml"))
    assert document.getModel().getPlugin("qual").getNumQualitativeSpecies() == boolctl("info", model)["nodes"]


def test_odd_names_are_valid_and_kept(odd_names, tmp_path):
    document = validated(convert(odd_names, tmp_path / "out.sbml", "--logic", "veto"))
    species = document.getModel().getPlugin("qual").getListOfQualitativeSpecies()
    assert [s.getName() for s in species] == boolctl("info", odd_names)["order"]
