(* What differs between MathComp 1 and 2. The Makefile copies the file for the installed version to
   proofs/common/Compatibility.v. The proofs use MathComp 2's names, which this one supplies. *)
From mathcomp Require Import all_ssreflect all_algebra.
From FermiGibbs Require Import Programs.
Import GRing.Theory Num.Theory Order.POrderTheory.

Notation lerD := ler_add (only parsing).
Notation ltrD := ltr_add (only parsing).
Notation lerD2l := ler_add2l (only parsing).
Notation lerD2r := ler_add2r (only parsing).
Notation ltrD2l := ltr_add2l (only parsing).
Notation ltrD2r := ltr_add2r (only parsing).
Notation lerDl := ler_addl (only parsing).
Notation lerDr := ler_addr (only parsing).
Notation ltrDl := ltr_addl (only parsing).
Notation ltrDr := ltr_addr (only parsing).
Notation gerDl := ger_addl (only parsing).
Notation gerDr := ger_addr (only parsing).
Notation gtrDl := gtr_addl (only parsing).
Notation gtrDr := gtr_addr (only parsing).
Notation ler_ltD := ler_lt_add (only parsing).
Notation ltr_leD := ltr_le_add (only parsing).
Notation ler_wpDl := ler_paddl (only parsing).
Notation ler_wpDr := ler_paddr (only parsing).
Notation ltr_wpDl := ltr_paddl (only parsing).
Notation ltr_wpDr := ltr_paddr (only parsing).
Notation ltr_pwDl := ltr_spaddl (only parsing).
Notation ltr_pwDr := ltr_spaddr (only parsing).
Notation ler_wnDl := ler_naddl (only parsing).
Notation ler_wnDr := ler_naddr (only parsing).

Notation lerB := ler_sub (only parsing).
Notation ltrB := ltr_sub (only parsing).
Notation ler_ltB := ler_lt_sub (only parsing).
Notation ltr_leB := ltr_le_sub (only parsing).
Notation lerBlDl := ler_subl_addl (only parsing).
Notation lerBlDr := ler_subl_addr (only parsing).
Notation lerBrDl := ler_subr_addl (only parsing).
Notation lerBrDr := ler_subr_addr (only parsing).
Notation ltrBlDl := ltr_subl_addl (only parsing).
Notation ltrBlDr := ltr_subl_addr (only parsing).
Notation ltrBrDl := ltr_subr_addl (only parsing).
Notation ltrBrDr := ltr_subr_addr (only parsing).
Notation lerN2 := ler_opp2 (only parsing).
Notation ltrN2 := ltr_opp2 (only parsing).
Notation lerNl := ler_oppl (only parsing).
Notation lerNr := ler_oppr (only parsing).
Notation ltrNl := ltr_oppl (only parsing).
Notation ltrNr := ltr_oppr (only parsing).

Notation ler_pM := ler_pmul (only parsing).
Notation ltr_pM := ltr_pmul (only parsing).
Notation ler_pM2l := ler_pmul2l (only parsing).
Notation ler_pM2r := ler_pmul2r (only parsing).
Notation ltr_pM2l := ltr_pmul2l (only parsing).
Notation ltr_pM2r := ltr_pmul2r (only parsing).
Notation ler_nM2l := ler_nmul2l (only parsing).
Notation ler_nM2r := ler_nmul2r (only parsing).
Notation ler_wpM2l := ler_wpmul2l (only parsing).
Notation ler_wpM2r := ler_wpmul2r (only parsing).
Notation ler_wnM2l := ler_wnmul2l (only parsing).
Notation ler_wnM2r := ler_wnmul2r (only parsing).
Notation ler_pMl := ler_pmull (only parsing).
Notation ler_pMr := ler_pmulr (only parsing).
Notation ltr_pMl := ltr_pmull (only parsing).
Notation ltr_pMr := ltr_pmulr (only parsing).
Notation ger_pMl := ger_pmull (only parsing).
Notation ger_pMr := ger_pmulr (only parsing).
Notation gtr_pMl := gtr_pmull (only parsing).
Notation gtr_pMr := gtr_pmulr (only parsing).
Notation ler_peMl := ler_pemull (only parsing).
Notation ler_peMr := ler_pemulr (only parsing).
Notation ler_piMl := ler_pimull (only parsing).
Notation ler_piMr := ler_pimulr (only parsing).
Notation ler_pMn2l := ler_pmuln2l (only parsing).
Notation ler_pMn2r := ler_pmuln2r (only parsing).
Notation ltr_pMn2r := ltr_pmuln2r (only parsing).
Notation ler_wpMn2l := ler_wpmuln2l (only parsing).
Notation ler_wMn2r := ler_wmuln2r (only parsing).
Notation lerMn2r := ler_muln2r (only parsing).

Notation lef_pV2 := lef_pinv (only parsing).
Notation ltf_pV2 := ltf_pinv (only parsing).
Notation ler_pdivlMl := ler_pdivl_mull (only parsing).
Notation ler_pdivlMr := ler_pdivl_mulr (only parsing).
Notation ler_pdivrMl := ler_pdivr_mull (only parsing).
Notation ler_pdivrMr := ler_pdivr_mulr (only parsing).
Notation ltr_pdivlMl := ltr_pdivl_mull (only parsing).
Notation ltr_pdivlMr := ltr_pdivl_mulr (only parsing).
Notation ltr_pdivrMl := ltr_pdivr_mull (only parsing).
Notation ltr_pdivrMr := ltr_pdivr_mulr (only parsing).

Notation lerXn2r := ler_expn2r (only parsing).
Notation ltrXn2r := ltr_expn2r (only parsing).
Notation ler_pXn2r := ler_pexpn2r (only parsing).
Notation ltr_pXn2r := ltr_pexpn2r (only parsing).
Notation eqrXn2 := eqr_expn2 (only parsing).
Notation ler_iXn2l := ler_iexpn2l (only parsing).
Notation ltr_iXn2l := ltr_iexpn2l (only parsing).
Notation ler_eXn2l := ler_eexpn2l (only parsing).
Notation ltr_eXn2l := ltr_eexpn2l (only parsing).
Notation ler_weXn2l := ler_weexpn2l (only parsing).
Notation ler_wiXn2l := ler_wiexpn2l (only parsing).
Notation ler_iXnr := ler_iexpr (only parsing).
Notation ler_eXnr := ler_eexpr (only parsing).

Notation ler_normD := ler_norm_add (only parsing).
Notation ler_normB := ler_norm_sub (only parsing).
Notation ler_distD := ler_dist_add (only parsing).
Notation lerB_dist := ler_sub_dist (only parsing).
Notation lerB_normD := ler_sub_norm_add (only parsing).

Notation rmorphXn := rmorphX (only parsing).
Notation comparable_le_max := comparable_le_maxr (only parsing).
Notation comparable_ge_max := comparable_le_maxl (only parsing).

(* Nodes can be compared. *)
Section NodeEquality.
Variables (F : eqType) (site_count : nat).

Let fields (v : node F site_count) := (remaining v, pairs v, weight v, Gamma v, alpha v).

Lemma node_fields_injective : injective fields.
Proof. by case=> ? ? ? ? ? [? ? ? ? ?] [-> -> -> -> ->]. Qed.

Canonical node_eqType := EqType (node F site_count) (InjEqMixin node_fields_injective).
End NodeEquality.
