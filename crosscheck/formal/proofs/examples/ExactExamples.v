(* No statement about the exact sampler is vacuous: on the system of ExampleSystem.v, the
   hypotheses of each can be met with beta > 0, and at a node whose Gamma is not zero. *)
From mathcomp Require Import all_ssreflect all_algebra ring.
From FermiGibbs Require Import Compatibility Numbers Programs Systems ExactPrograms ExactSampler.
From FermiGibbs Require Import ExampleSystem ExactWords ExactCriterion.
From FermiGibbs Require Theorems.
Set Implicit Arguments. Unset Strict Implicit.
Import GRing.Theory Num.Theory Order.TTheory.
Local Open Scope ring_scope.

Section Examples.
Variable C : complex_numbers.
Notation sys := (example_system C).
Notation R := (locality sys).
Notation d := (degree sys).
Notation L := (strength sys).
Notation node := (exact_node (modes sys).*2).

(* beta = 1/56, which is outside Theorem 4.2's range. *)
Example exact_criterion_applies : exists beta, 0 < beta /\ beta * L <= (14 * R * d)%:R^-1.
Proof. by exists (14 * R * d)%:R^-1; rewrite invr_gt0 ltr0n mulr1. Qed.

Example exact_mixture_applies : exists beta kappa J, 0 < beta /\ within_criterion sys beta kappa J.
Proof.
have [beta [positive hot]] := exact_criterion_applies.
by have [x within] := exact_criterion (ltW positive) hot; do 3!eexists; split; last exact: within.
Qed.

Example exact_words_applies :
  exists beta kappa J (S : seq (site_of sys)) i,
  [/\ 0 < beta, exact_parameters sys beta kappa J & i \in S].
Proof.
have [beta [kappa [J [positive [parameters _]]]]] := exact_mixture_applies.
by exists beta, kappa, J, (enum (site_of sys)), ord0; rewrite mem_enum.
Qed.

(* Gamma is the quartic term, and all of its sites are live. *)
Example exact_step_applies :
  exists beta kappa J (v : node) i,
  [/\ 0 < beta, within_criterion sys beta kappa J, is_node v, removable v i
    & node_string v != None].
Proof.
have [beta [kappa [J [positive within]]]] := exact_mixture_applies.
exists beta, kappa, J, (ExactNode (supp quartic_term) (Some quartic_term) [::]), ord0.
by split=> //; split=> // _ [<-].
Qed.

Example exact_rejection_applies :
  exists beta kappa J (v : node) i,
  [/\ 0 < beta, within_criterion sys beta kappa J, is_node v, removable v i
    & node_string v != None].
Proof. exact: exact_step_applies. Qed.

Let kappa : C := 1 - R%:R^-1.
Let J : C := L * (2 * d)%:R * (49%:R / 18%:R).

Let parameters beta : 0 < beta -> exact_parameters sys beta kappa J.
Proof. by move=> /ltW ?; split=> //; [apply: kappa_in_range | apply: coupling_bound]. Qed.

(* kappa = 3/4, m = 9/4 and beta J m = 1/8. *)
Example exact_closed_form_applies :
  exists beta kappa J (a b : nat), let m := spread (run_with sys 1 beta) kappa in
  [/\ 0 < beta, exact_parameters sys beta kappa J, m = a%:R / b%:R, 0 < 1 - beta * J * m
    & 1 <= (2%:R / (1 + kappa)) ^+ a * (1 - beta * J * m) ^+ b].
Proof.
have positive : 0 < 98%:R^-1 :> C by rewrite invr_gt0 ltr0n.
exists 98%:R^-1, kappa, J, 9%N, 4%N => m.
have node_ratio : m = 9%:R / 4%:R by rewrite /m /spread /kappa /= subn1 /=; field.
have -> : 1 - 98%:R^-1 * J * m = (8%:R / 7%:R)^-1 by rewrite node_ratio /J /= muln1; field.
have -> : 2%:R / (1 + kappa) = 8%:R / 7%:R by rewrite /kappa /=; field.
have above_1 : 1 <= 8%:R / 7%:R :> C by rewrite ler_pdivlMr ?ltr0n // mul1r ler_nat.
have above_0 := lt_le_trans ltr01 above_1.
split; [by [] | exact: parameters | by [] | by rewrite invr_gt0 |].
by rewrite exprVn ler_pdivlMr ?exprn_gt0 // mul1r ler_weXn2l.
Qed.

(* The criterion can fail. At beta J = 2, u_0 + u_1 is already 2. *)
Example exact_criterion_can_fail :
  exists beta kappa J, exact_parameters sys beta kappa J /\ ~ criterion sys beta kappa J.
Proof.
exists (18%:R / 49%:R), kappa, J; split; first by apply: parameters; rewrite divr_gt0 ?ltr0n.
move=> /(_ 2%N); rewrite (_ : _ * _ = 7%:R) ?ler_nat //.
by rewrite !big_ord_recr big_ord0 /= /spread /kappa /J /= muln1; field.
Qed.
End Examples.
