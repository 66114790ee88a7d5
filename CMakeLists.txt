cmake_minimum_required(VERSION 3.26)
project(weakscat LANGUAGES C)

option(WEAKSCAT_OPENMP "Share the kernel's work between threads, if the compiler can" ON)
option(WEAKSCAT_SANITIZE "Stop at any bad use of memory or undefined behaviour" OFF)

set(CMAKE_C_STANDARD 11)
set(CMAKE_C_VISIBILITY_PRESET hidden)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
# Square roots and selections vectorise only without errno and traps. Not -ffast-math: linking
# with it would change the floating-point mode of the whole Python process.
add_compile_options(-O3 -Wall -Wextra -Wno-unknown-pragmas -fno-math-errno -fno-trapping-math
                    -ffp-contract=fast)
if(WEAKSCAT_SANITIZE)
  set(sanitizers -fsanitize=address,undefined,float-cast-overflow -fno-sanitize-recover=all
                 -fno-sanitize=vla-bound) # an array may be empty
  add_compile_options(${sanitizers} -O1 -g -fno-omit-frame-pointer)
  add_link_options(${sanitizers})
endif()

find_package(Python REQUIRED COMPONENTS Interpreter Development.SABIModule)
execute_process(COMMAND ${Python_EXECUTABLE} -c "import numpy; print(numpy.get_include())"
                OUTPUT_VARIABLE numpy_headers OUTPUT_STRIP_TRAILING_WHITESPACE COMMAND_ERROR_IS_FATAL ANY)
include_directories(SYSTEM ${numpy_headers})
include_directories(cext/binding cext/loops ${Python_INCLUDE_DIRS})
set(flags_avx2 -mavx2 -mfma)
set(flags_avx512 -mavx512f -mavx512dq -mavx512bw -mavx512vl -mfma -mprefer-vector-width=512)

# Compiles sources for one instruction set, as a part of a module.
function(add_variant module name)
  add_library(${module}_${name} OBJECT ${ARGN})
  target_compile_definitions(${module}_${name} PRIVATE VARIANT=${name} Py_LIMITED_API=0x030f0000)
  target_compile_options(${module}_${name} PRIVATE ${flags_${name}})
  target_link_libraries(${module} PRIVATE ${module}_${name})
endfunction()

# The loops over nodes and panels. Each file's wrappers are written from its prototypes.
file(GLOB loop_sources CONFIGURE_DEPENDS cext/loops/*.c)
foreach(source ${loop_sources})
  get_filename_component(name ${source} NAME_WE)
  add_custom_command(OUTPUT wrapped_${name}.c DEPENDS ${source} cext/binding/generate.py
                     COMMAND Python::Interpreter ${PROJECT_SOURCE_DIR}/cext/binding/generate.py
                             ${source} wrapped_${name}.c)
  list(APPEND wrapped_loops wrapped_${name}.c)
  string(APPEND each_file " X(${name})")
endforeach()
add_custom_target(wrappers DEPENDS ${wrapped_loops})
file(CONFIGURE OUTPUT loop_files.h CONTENT "#define EACH_FILE(X)${each_file}\n")
python_add_library(loops MODULE USE_SABI 3.15 WITH_SOABI cext/binding/loops.c cext/binding/arrays.c)
target_include_directories(loops PRIVATE ${PROJECT_BINARY_DIR})
add_variant(loops portable ${wrapped_loops})
add_dependencies(loops_portable wrappers)

# The kernel of the integral equation.
python_add_library(_kernel MODULE USE_SABI 3.15 WITH_SOABI cext/binding/arrays.c
                   cext/bem/module.c cext/bem/plans.c cext/bem/variants.c cext/bem/assembly.c
                   cext/bem/operator.c cext/bem/gmres.c)
add_variant(_kernel portable cext/bem/kernel.c)

if(CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64")
  add_compile_definitions(WITH_X86_VARIANTS)
  add_variant(loops avx2 ${wrapped_loops})
  add_dependencies(loops_avx2 wrappers)
  add_variant(_kernel avx2 cext/bem/kernel.c)
  add_variant(_kernel avx512 cext/bem/kernel.c)
endif()

if(WEAKSCAT_OPENMP)
  find_package(OpenMP COMPONENTS C)
endif()
if(OpenMP_C_FOUND)
  target_link_libraries(_kernel PRIVATE OpenMP::OpenMP_C)
endif()

install(TARGETS _kernel LIBRARY DESTINATION weakscat/bem)
install(TARGETS loops LIBRARY DESTINATION weakscat/common)
install(DIRECTORY meshing DESTINATION weakscat FILES_MATCHING PATTERN "*.geo" PATTERN "*.csv")
