// Usage: mine FILE SUPPORT
//
// Prints the patterns that occur in at least SUPPORT graphs, in the layout of the original Gaston program.
#include <gaston.hpp>
#include <iostream>

int main(int argc, char **argv) try {
    if (argc != 3) throw std::invalid_argument("usage: mine FILE SUPPORT");
    auto database = gaston::Database::from_path(argv[1]);
    auto options = gaston::Options().support(std::stoul(argv[2]));

    size_t number = 0;
    for (const gaston::Pattern &pattern : gaston::collect(database, options)) {
        std::cout << "# " << pattern.support() << "\nt " << ++number << '\n';
        size_t vertex = 0;
        for (int32_t label : pattern.vertex_labels()) {
            std::cout << "v " << vertex++ << ' ' << database.label_text(label) << '\n';
        }
        for (const gaston::Edge &edge : pattern.edges()) {
            std::cout << "e " << edge.from << ' ' << edge.to << ' ' << database.label_text(edge.label)
                      << '\n';
        }
    }
} catch (const std::exception &error) {
    std::cerr << error.what() << '\n';
    return 1;
}
