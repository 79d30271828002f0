cmake_minimum_required(VERSION 3.16)
project(fragments LANGUAGES CXX)

find_package(gaston 0.1 REQUIRED)
find_package(PkgConfig REQUIRED)
pkg_check_modules(openbabel REQUIRED IMPORTED_TARGET openbabel-3)

add_executable(fragments fragments.cpp)
target_link_libraries(fragments PRIVATE gaston::static PkgConfig::openbabel)
