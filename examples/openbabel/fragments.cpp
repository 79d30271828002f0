// Usage: fragments FILE SUPPORT
//
// A host with molecules of its own. It reads any format that Open Babel knows, hands the molecules over as
// arrays, and maps each frequent fragment back to its own atoms. Each line of output has a fragment's
// support, its canonical code, a molecule that holds it, and the atoms that it lies on there, as Open Babel
// numbers them.
#include <gaston.hpp>
#include <openbabel/atom.h>
#include <openbabel/bond.h>
#include <openbabel/elements.h>
#include <openbabel/mol.h>
#include <openbabel/obconversion.h>
#include <openbabel/obiter.h>

#include <deque>
#include <fstream>
#include <iostream>

using OpenBabel::OBAtom;
using OpenBabel::OBMol;

static std::deque<OBMol> read_molecules(const std::string &path) {
    std::ifstream file(path);
    OpenBabel::OBConversion reader(&file);
    if (!file || !reader.SetInFormat(reader.FormatFromExt(path)))
        throw std::runtime_error("cannot read " + path);
    // Keep the aromaticity that a SMILES file states.
    reader.AddOption("a", OpenBabel::OBConversion::INOPTIONS);
    std::deque<OBMol> molecules;
    while (reader.Read(&molecules.emplace_back())) {
    }
    molecules.pop_back();
    if (OpenBabel::obErrorLog.GetErrorMessageCount() > 0 || (file >> std::ws).peek() != EOF) {
        throw std::runtime_error("cannot read molecule " + std::to_string(molecules.size() + 1) + " of " +
                                 path);
    }
    return molecules;
}

// Adds the graph of a molecule's heavy atoms, and returns the atom of each vertex.
static std::vector<OBAtom *> add_molecule(gaston::Builder &builder, OBMol &molecule) {
    std::vector<OBAtom *> atoms;
    std::vector<uint32_t> vertex_of(molecule.NumAtoms() + 1);
    std::vector<int32_t> labels;
    std::vector<gaston::Edge> edges;
    FOR_ATOMS_OF_MOL(atom, molecule) {
        if (atom->GetAtomicNum() == 1) continue;
        vertex_of[atom->GetIdx()] = static_cast<uint32_t>(atoms.size());
        atoms.push_back(&*atom);
        labels.push_back(static_cast<int32_t>(atom->GetAtomicNum()));
    }
    FOR_BONDS_OF_MOL(bond, molecule) {
        if (bond->GetBeginAtom()->GetAtomicNum() == 1 || bond->GetEndAtom()->GetAtomicNum() == 1) continue;
        auto label = static_cast<int32_t>(bond->IsAromatic() ? 4 : bond->GetBondOrder());
        edges.push_back({vertex_of[bond->GetBeginAtomIdx()], vertex_of[bond->GetEndAtomIdx()], label});
    }
    builder.add_graph(labels, edges);
    return atoms;
}

int main(int argc, char **argv) try {
    if (argc != 3) throw std::invalid_argument("usage: fragments FILE SUPPORT");
    std::deque<OBMol> molecules = read_molecules(argv[1]);
    std::vector<std::vector<OBAtom *>> atoms;
    gaston::Builder builder;
    for (OBMol &molecule : molecules) atoms.push_back(add_molecule(builder, molecule));
    gaston::Database database = builder.finish();

    gaston::Result result = gaston::collect(database, gaston::Options().support(std::stoul(argv[2])));
    gaston::Matcher matcher(result.to_database(database));
    gaston::Matches matches = matcher.match(database, gaston::Detail::embeddings);

    for (size_t index = 0; index < result.size(); index++) {
        gaston::Pattern pattern = result[index];
        gaston::Code code(gaston::Graph(pattern, database));
        uint32_t first = matches.graph_ids(index)[0];
        gaston::Span<uint32_t> embedding = matches.embeddings(index);
        std::cout << pattern.support() << '\t' << code.text() << '\t' << molecules[first].GetTitle();
        char separator = '\t';
        for (uint32_t vertex : code.vertex_order()) {
            const OBAtom *atom = atoms[first][embedding[vertex]];
            std::cout << std::exchange(separator, ' ')
                      << OpenBabel::OBElements::GetSymbol(atom->GetAtomicNum()) << atom->GetIdx();
        }
        std::cout << '\n';
    }
} catch (const std::exception &error) {
    std::cerr << error.what() << '\n';
    return 1;
}
