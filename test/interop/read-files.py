"""Reads a file with h5py or VTK, and prints what it holds as JSON. Arrays are given as the hex of their bytes."""
import hashlib
import json
import re
import sys


def array(values):
    return {"shape": values.shape, "type": values.dtype.str, "bytes": values.tobytes().hex()}


def read_hdf5(path):
    import h5py

    with h5py.File(path, "r") as file:
        found = {name: value if isinstance(value, str) else value.item() for name, value in file.attrs.items()}
        found["run"] = json.loads(file["run"][()])
        for group in ("fields", "coordinates", "nodes", "history"):
            found[group] = {name: array(values[()]) for name, values in file.get(group, {}).items()}
        line = file["checksum"][()]
    with open(path, "rb") as file:
        content = file.read()
    length, digest = re.fullmatch(rb"sharpwave snapshot, bytes (\d+), sha256 (\w+)", line).groups()
    blank = line.replace(length, b"0" * 16).replace(digest, b"0" * 64)
    actual = hashlib.sha256(content.replace(line, blank, 1)).hexdigest()
    found["checksumHolds"] = len(content) == int(length) and actual == digest.decode()
    return found


def read_vtk(path):
    from vtkmodules.util.numpy_support import vtk_to_numpy
    from vtkmodules.vtkIOXML import vtkXMLImageDataReader, vtkXMLPImageDataReader

    reader = vtkXMLPImageDataReader() if path.endswith(".pvti") else vtkXMLImageDataReader()
    reader.SetFileName(path)
    reader.Update()
    image = reader.GetOutput()
    cells = image.GetCellData()
    centres = []
    for cell in range(image.GetNumberOfCells()):
        bounds = image.GetCell(cell).GetBounds()
        centres.append([(bounds[2 * axis] + bounds[2 * axis + 1]) / 2 for axis in range(3)])
    names = [cells.GetArrayName(index) for index in range(cells.GetNumberOfArrays())]
    return {
        "time": image.GetFieldData().GetArray("TimeValue").GetValue(0),
        "scalars": cells.GetScalars().GetName(),
        "fields": {name: array(vtk_to_numpy(cells.GetArray(name))) for name in names},
        "centres": centres,
    }


def read_structured(path):
    from vtkmodules.util.numpy_support import vtk_to_numpy
    from vtkmodules.vtkIOXML import vtkXMLStructuredGridReader

    reader = vtkXMLStructuredGridReader()
    reader.SetFileName(path)
    reader.Update()
    grid = reader.GetOutput()
    points = vtk_to_numpy(grid.GetPoints().GetData())
    return {
        "extent": grid.GetExtent(),
        "nodes": {name: array(points[:, axis]) for axis, name in enumerate("xyz")},
        "u": array(vtk_to_numpy(grid.GetCellData().GetArray("u"))),
    }


def read_rectilinear(path):
    from vtkmodules.util.numpy_support import vtk_to_numpy
    from vtkmodules.vtkIOXML import vtkXMLPRectilinearGridReader, vtkXMLRectilinearGridReader

    reader = vtkXMLPRectilinearGridReader() if path.endswith(".pvtr") else vtkXMLRectilinearGridReader()
    reader.SetFileName(path)
    reader.Update()
    grid = reader.GetOutput()
    edges = (grid.GetXCoordinates(), grid.GetYCoordinates(), grid.GetZCoordinates())
    return {
        "edges": [vtk_to_numpy(along).tolist() for along in edges],
        "u": array(vtk_to_numpy(grid.GetCellData().GetArray("u"))),
    }


def read_unstructured(path):
    from vtkmodules.util.numpy_support import vtk_to_numpy
    from vtkmodules.vtkIOXML import vtkXMLUnstructuredGridReader

    reader = vtkXMLUnstructuredGridReader()
    reader.SetFileName(path)
    reader.Update()
    grid = reader.GetOutput()
    cells, data = range(grid.GetNumberOfCells()), grid.GetCellData()
    return {
        "types": [grid.GetCellType(cell) for cell in cells],
        "corners": [grid.GetPoint(grid.GetCell(cell).GetPointId(k)) for cell in cells for k in range(3)],
        "fields": {data.GetArrayName(n): vtk_to_numpy(data.GetArray(n)).tolist() for n in range(data.GetNumberOfArrays())},
    }


def read_collection(path):
    """VTK has no reader of its own for .pvd, which is ParaView's. Its XML parser serves to follow the entries."""
    from os.path import dirname, join

    from vtkmodules.vtkIOXMLParser import vtkXMLDataParser

    parser = vtkXMLDataParser()
    parser.SetFileName(path)
    parser.Parse()
    collection = parser.GetRootElement().FindNestedElementWithName("Collection")
    entries = [collection.GetNestedElement(index) for index in range(collection.GetNumberOfNestedElements())]
    return [
        [float(entry.GetAttribute("timestep")), read_vtk(join(dirname(path), entry.GetAttribute("file")))["time"]]
        for entry in entries
    ]


readers = {
    "h5": read_hdf5,
    "vti": read_vtk,
    "pvti": read_vtk,
    "vtr": read_rectilinear,
    "pvtr": read_rectilinear,
    "vts": read_structured,
    "vtu": read_unstructured,
    "pvd": read_collection,
}
print(json.dumps(readers[sys.argv[1].rsplit(".", 1)[1]](sys.argv[1])))
