cmake_minimum_required(VERSION 3.16)
project(mine LANGUAGES CXX)

find_package(gaston 0.1 REQUIRED)

add_executable(mine mine.cpp)
target_link_libraries(mine PRIVATE gaston::gaston)
