# `sharpwave build-mpi` runs this through cmake-js, and sets NODE_HEADERS and ADDON_API_HEADERS.
cmake_minimum_required(VERSION 3.15)
project(sharpwave-mpi LANGUAGES CXX)

set(MPI_CXX_SKIP_MPICXX ON)
find_package(MPI REQUIRED COMPONENTS CXX)

# cmake-js has the headers of Node-API, for a Node that was installed without its own.
if(NOT NODE_HEADERS)
  set(NODE_HEADERS ${CMAKE_JS_INC})
endif()

add_library(${PROJECT_NAME} SHARED addon.cpp)
set_target_properties(${PROJECT_NAME} PROPERTIES PREFIX "" SUFFIX ".node" CXX_STANDARD 17)
target_include_directories(${PROJECT_NAME} SYSTEM PRIVATE ${NODE_HEADERS} ${ADDON_API_HEADERS})
target_compile_definitions(${PROJECT_NAME} PRIVATE NAPI_VERSION=8 NAPI_CPP_EXCEPTIONS)
target_compile_options(${PROJECT_NAME} PRIVATE -Wall -Wextra)
target_link_libraries(${PROJECT_NAME} PRIVATE MPI::MPI_CXX)
