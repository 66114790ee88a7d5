"""This module names the formats that are not read as hulls, and says what to export instead."""

import re
from pathlib import Path
from typing import NamedTuple

from weakscat.hulls.faults import BadHull

_CAD = "Export the hull as STEP or STL"
_MESH = "Export the hull's surface as STL, or convert the mesh to .msh or .vtu with gmsh or meshio"
_PANELS = "Export its panels as a WAMIT GDF or as STL, which BEMRosetta can do"
_BESIDE = "Name the file of the hull's panels instead"
_COEFFICIENTS = "Name the hull's mesh here; linear.coefficients takes files of coefficients"


class _Format(NamedTuple):
    name: str
    suffixes: str
    sign: str  # a pattern that the start of such a file holds, at the start of a line
    remedy: str


_FORMATS = (
    _Format("an AQWA listing or database", ".lis .ah1 .hyd .res .qtf", "", _COEFFICIENTS),
    _Format(
        "an AQWA input deck",
        ".aqwa .aqdb",
        r"JOB +(AQWA|\w* *(LINE|LIBR|DRIF|NAUT|FER))|[\d ]{0,12}(COOR|ELM1) *$|[\d ]{0,12}[QT]PPL"
        r"|\*.{0,80}Hydrodynamic Solver Unit",
        _PANELS,
    ),
    _Format("a HydroStar mesh", "", r"COORDINATES *$|ENDCOORDINATES|NBBODY +\d|NUMPANEL ", _PANELS),
    _Format("a Diodore mesh", "", r"\*(NODE *\n *\d+ +-?\d|RETURN)", _PANELS),
    _Format("a Sesam or Wadam FEM file", ".fem .sif .sin", r"GCOORD  |IDENT  +\d", _PANELS),
    _Format("a MOSES model", "", r"&DESCRIBE +BODY|PGEN ", _PANELS),
    _Format("an OrcaWave or OrcaFlex model", ".owd .owr .sim", r"# Program: Orca", _PANELS),
    _Format("a Nastran deck", ".bdf .nas", r"BEGIN BULK|GRID[*, ] *\d|CEND *$", _MESH),
    _Format("an LS-DYNA deck", ".k .key .dyn", r"\*KEYWORD", _MESH),
    _Format("an Abaqus or CalculiX deck", ".inp", r"\*(HEADING|NODE *[,\n]|ELEMENT *,)", _MESH),
    _Format("an ANSYS archive", ".cdb", r"NBLOCK,|/PREP7", _MESH),
    _Format("a Fluent mesh", ".cas", r"\((0 \"|2 [23]\)|10 \()", _MESH),
    _Format("a Tecplot file", ".tec .plt", r"VARIABLES *=|ZONE[ ,]+\w+ *=", _MESH),
    _Format("an EnSight geometry", ".case", r"node id (off|given|assign|ignore)", _MESH),
    _Format("an I-DEAS universal file", ".unv", r"-1 *\n *(2411|164|151) *$", _MESH),
    _Format("a Salome MED file", ".med", "", _MESH),
    _Format("a CGNS file", ".cgns", "", _MESH),
    _Format("a Medit mesh", ".mesh", "MeshVersionFormatted", _MESH),
    _Format("an OFF mesh", ".off", "", _MESH),
    _Format("an Exodus or XDMF mesh", ".e .exo .ex2 .xdmf .xmf", "", _MESH),
    _Format("a gmsh mesh of version 1", "", r"\$NOD *$", "Save it again from gmsh"),
    _Format("a WAMIT control surface", ".csf", "", _BESIDE),
    _Format("a WAMIT control file", ".pot .frc .cfg .wam .spl", "", _BESIDE),
    _Format("a Nemoh control file", ".cal", r"-+ Environment -", _BESIDE),
    _Format("a HAMS control file", "", r"-*HAMS Control file", _BESIDE),
    _Format("WAMIT's output", ".out .1 .2 .3 .4", "", _COEFFICIENTS),
    _Format("a HydroStar mesh, or WAMIT's hydrostatics", ".hst", "", _PANELS),
    _Format("a netCDF or HDF5 dataset", ".nc .h5", "", _COEFFICIENTS),
    _Format("an IGES file", ".igs .iges", r".{0,72}S[ 0]{6}1$", _CAD),
    _Format("an OpenCASCADE BREP file", ".brep .brp", "CASCADE Topology", _CAD),
    _Format("a Rhino model", ".3dm", "3D Geometry File Format", _CAD),
    _Format("a MultiSurf model", ".ms2", "", _CAD),
    _Format("a Maxsurf design", ".msd", "", _CAD),
    _Format("a DELFTship or FREE!ship model", ".fbm", "", _CAD),
    _Format("a GHS geometry file", ".gf .gf1", "", _CAD),
    _Format("a Parasolid file", ".x_t .x_b .xmt_txt", "", _CAD),
    _Format("an ACIS file", ".sat .sab", "", _CAD),
    _Format("a SolidWorks model", ".sldprt .sldasm", "", _CAD),
    _Format("a CATIA model", ".catpart .catproduct", "", _CAD),
    _Format("an Inventor or Fusion model", ".ipt .iam .f3d", "", _CAD),
    _Format("an NX or Creo part", ".prt .asm", "", _CAD),
    _Format("a SpaceClaim or DesignModeler model", ".scdoc .agdb", "", _CAD),
    _Format("a FreeCAD model", ".fcstd", "", _CAD),
    _Format("an AutoCAD drawing", ".dxf .dwg", "", _CAD),
    _Format("a Blender or SketchUp model", ".blend .skp", "", _CAD),
    _Format("a scene for display", ".gltf .glb .fbx .dae .3ds .3mf .wrl .x3d", "", _CAD),
)


def refuse_if_foreign(path: Path) -> None:
    """Raise BadHull if the start of a file, or its suffix, is that of a format that is not read."""
    with path.open("rb") as file:
        start = file.read(50_000).decode("latin-1").replace("\r", "").replace("\0", "")
    by_suffix = [each for each in _FORMATS if path.suffix.lower() in each.suffixes.split()]
    by_sign = [
        each
        for each in _FORMATS
        if each.sign and re.search(rf"^[ \t]*+({each.sign})", start, re.MULTILINE | re.IGNORECASE)
    ]
    if found := by_suffix or by_sign:
        raise BadHull(f"is {found[0].name}, which is not read as a hull. {found[0].remedy}.")
