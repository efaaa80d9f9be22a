# Script behind tantools_embed: writes FILES to OUTPUT as the C table SYMBOL.

set(arrays "")
set(rows "")
set(index 0)
foreach(path IN LISTS FILES)
  file(READ ${path} hex HEX)
  file(SIZE ${path} size)
  file(RELATIVE_PATH name ${BASE} ${path})
  string(REGEX REPLACE "(..)" "0x\\1," bytes "${hex}")
  string(APPEND arrays "static const uint8_t file${index}[] = {${bytes}0};\n")
  string(APPEND rows "    {\"${name}\", file${index}, ${size}},\n")
  math(EXPR index "${index} + 1")
endforeach()
file(WRITE ${OUTPUT} "#include \"lib/base/embedded.h\"\n${arrays}"
                     "const Embedded ${SYMBOL}[] = {\n${rows}    {NULL, NULL, 0},\n};\n")
