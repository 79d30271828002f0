"""Checks that RDKit finds the SMARTS of each fragment in exactly the molecules that gaston lists.

Prints the number of fragments, or fails with those that differ.
"""

import argparse
import csv
import sys

from rdkit import Chem
from rdkit.Chem import rdSubstructLibrary


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("molecules", help="an SD file")
    parser.add_argument("fragments", help="the CSV of `gaston mine --graph-ids`")
    parser.add_argument("--add-hydrogens", action="store_true")
    arguments = parser.parse_args()

    library = rdSubstructLibrary.SubstructLibrary(rdSubstructLibrary.MolHolder())
    for index, molecule in enumerate(Chem.SDMolSupplier(arguments.molecules)):
        if molecule is None:
            sys.exit(f"RDKit refuses record {index}")
        library.AddMol(Chem.AddHs(molecule) if arguments.add_hydrogens else molecule)
    with open(arguments.fragments, newline="", encoding="utf-8") as file:
        rows = list(csv.DictReader(file))

    faults = []
    for row in rows:
        query = Chem.MolFromSmarts(row["smarts"])
        readable = Chem.MolFromSmiles(row["smiles"], sanitize=False)
        size = int(row["vertex_count"]), int(row["edge_count"])
        if any(form is None or (form.GetNumAtoms(), form.GetNumBonds()) != size for form in (query, readable)):
            faults.append(f"{row['smarts']} or {row['smiles']} is not read as a fragment of size {size}")
            continue
        found = set(library.GetMatches(query, useChirality=False, maxResults=-1))
        listed = {int(word) for word in row["graph_ids"].split()}
        if found != listed or len(found) != int(row["support"]):
            faults.append(f"{row['smarts']}: only RDKit {sorted(found - listed)}, only gaston {sorted(listed - found)}")
    if faults:
        sys.exit("\n".join(faults))
    print(len(rows))


if __name__ == "__main__":
    main()
