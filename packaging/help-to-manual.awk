# Turns the text of `grainfit COMMAND --help` into a subsection of the manual page.

function roff(text) {
    gsub(/\\/, "\\e", text)
    gsub(/-/, "\\-", text)
    gsub(/'/, "\\(aq", text)
    sub(/^ +/, "", text)
    return text ~ /^\./ ? "\\&" text : text
}

/^Usage: / {
    print ".SS " roff(substr($0, length("Usage: ") + 1))
    next
}

/^[A-Z][A-Za-z ]*:$/ {
    in_examples = $0 == "Examples:"
    print ".PP\n.I " $0
    if (in_examples) {
        print ".PP\n.EX"
    }
    next
}

# An option and its value, then after two blanks the start of its description.
!in_examples && /^  (-[a-z], |    )--/ {
    sub(/^ +/, "")
    gap = index($0 "  ", "  ")
    print ".TP\n.B " roff(substr($0, 1, gap - 1))
    $0 = substr($0, gap)
}

NF {
    print roff($0)
}

END {
    if (in_examples) {
        print ".EE"
    }
}
