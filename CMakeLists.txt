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
  set(sanitizers -fsanitize=address,undefined,float-cast-overflow -fno-sanitize-recover=all)
  add_compile_options(${sanitizers} -O1 -g -fno-omit-frame-pointer)
  add_link_options(${sanitizers})
endif()

find_package(Python REQUIRED COMPONENTS Interpreter Development.SABIModule)
python_add_library(_kernel MODULE USE_SABI 3.11 WITH_SOABI
                   cext/module.c cext/dispatch.c cext/sources.c)

function(add_variant name)
  add_library(${name} OBJECT cext/kernel.c)
  target_compile_definitions(${name} PRIVATE VARIANT=${name})
  target_compile_options(${name} PRIVATE ${ARGN})
  target_link_libraries(_kernel PRIVATE ${name})
endfunction()

add_variant(portable)
if(CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64")
  add_variant(avx2 -mavx2 -mfma)
  add_variant(avx512 -mavx512f -mavx512dq -mavx512bw -mavx512vl -mfma -mprefer-vector-width=512)
  target_compile_definitions(_kernel PRIVATE WITH_X86_VARIANTS)
endif()

if(WEAKSCAT_OPENMP)
  find_package(OpenMP COMPONENTS C)
endif()
if(OpenMP_C_FOUND)
  target_link_libraries(_kernel PRIVATE OpenMP::OpenMP_C)
endif()

install(TARGETS _kernel LIBRARY DESTINATION weakscat/bem)
install(DIRECTORY meshing DESTINATION weakscat FILES_MATCHING PATTERN "*.geo" PATTERN "*.csv")
