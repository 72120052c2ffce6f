cmake_minimum_required(VERSION 3.13)
project(consumer C)

find_package(librk 0.3 REQUIRED)

add_executable(by_package consumer.c)
target_link_libraries(by_package PRIVATE librk::librk)

add_executable(by_package_static consumer.c)
target_link_libraries(by_package_static PRIVATE librk::static)

find_package(PkgConfig REQUIRED)
pkg_check_modules(RK REQUIRED IMPORTED_TARGET librk>=0.3)

add_executable(by_pkg_config consumer.c)
target_link_libraries(by_pkg_config PRIVATE PkgConfig::RK)
