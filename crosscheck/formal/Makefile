# Builds the proofs with Coq alone. `make proofs/section3/Taylor.vo` builds one file.

COMPATIBILITY := proofs/common/Compatibility.v

.PHONY: all clean CoqMakefile
.NOTPARALLEL:  # Each target starts a make of its own, which does run in parallel.

all: CoqMakefile
	$(MAKE) --no-print-directory -f CoqMakefile

%.vo: CoqMakefile
	$(MAKE) --no-print-directory -f CoqMakefile $@

clean: CoqMakefile
	$(MAKE) --no-print-directory -f CoqMakefile cleanall
	rm -f CoqMakefile CoqMakefile.conf $(COMPATIBILITY)

# The files are listed afresh each time, so that a new one needs no entry anywhere.
CoqMakefile: $(COMPATIBILITY)
	@rm -f .CoqMakefile.d
	@coq_makefile -f _CoqProject $$(find trusted proofs harness -name '*.v' | sort) -o $@

# Only MathComp 2 has hasDecEq.
$(COMPATIBILITY): versions/mathcomp1.v versions/mathcomp2.v
	@if echo 'From mathcomp Require Import eqtype. Check hasDecEq.axioms_.' | coqtop -q 2>&1 \
		| grep -q Error; then cp versions/mathcomp1.v $@; else cp versions/mathcomp2.v $@; fi
