# Writes a C program that prints the layout of every type and the value of every constant in a set
# of bake headers. The input is the compiler's own account of them, so no member can be missed:
# first the macros from `cc -dM -E`, then the types from `readelf --debug-dump=info`.
BEGIN {
    print "#include <bake/bake.h>\n#include <stddef.h>\n#include <stdio.h>"
    print "#define TYPE(t) printf(#t \": size %zu, alignment %zu\\n\", sizeof(t), _Alignof(t));"
    # The class tells an integer from a float or a pointer of the same size.
    print "#define MEMBER(t, m) printf(#t \".\" #m \": offset %zu, size %zu, class %d\\n\", \\"
    print "    offsetof(t, m), sizeof(((t *)0)->m), __builtin_classify_type(((t *)0)->m));"
    print "#define VALUE(name) printf(#name \": %.17g\\n\", (double)(name));"
    print "int main(void) {"
}

# An include guard has no value.
$1 == "#define" && $2 ~ /^BAKE_/ && $2 != "BAKE_VERSION" && NF > 2 { print "VALUE(" $2 ")" }

/Abbrev Number/ { tag = $NF }

/DW_AT_name/ && tag ~ /_(structure|union|enumeration)_type/ { type = $NF }

# An opaque struct has no size.
/DW_AT_byte_size/ && tag ~ /_(structure|union|enumeration)_type/ && type ~ /^bake_/ {
    print "TYPE(" type ")"
}

/DW_AT_name/ && tag ~ /_member/ && type ~ /^bake_/ && $NF != "reserved" {
    print "MEMBER(" type ", " $NF ")"
}

/DW_AT_name/ && tag ~ /_enumerator/ && $NF ~ /^BAKE_/ { print "VALUE(" $NF ")" }

# A type's members follow it at once, so any other entry ends it. So does a type without a name.
/Abbrev Number/ && tag !~ /_member|_enumerator/ { type = "" }

END { print "}" }
