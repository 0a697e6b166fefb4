(* No statement about the exact sampler is vacuous: each is applied to the system of
   ExampleSystem.v, with beta > 0, and at a node whose Gamma is not zero. *)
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
Example exact_criterion_applies : exists kappa J, within_criterion sys 56%:R^-1 kappa J.
Proof.
have [||x within] := Theorems.exact_criterion C sys 56%:R^-1; last by do 2!eexists; exact: within.
  by rewrite invr_ge0 ler0n.
by rewrite mulr1.
Qed.

Example exact_mixture_applies : mixture_of_matching_states (gibbs_state sys 56%:R^-1).
Proof.
have [kappa [J within]] := exact_criterion_applies.
exact: (Theorems.exact_mixture C sys _ _ _ within).
Qed.

Example exact_words_applies : exists kappa J,
  \sum_(x <- words (run_with sys 1 56%:R^-1) kappa J sites ord0 3) x.1 <= 1.
Proof.
have [kappa [J [parameters _]]] := exact_criterion_applies; exists kappa, J.
by have [_ _ mass _] := Theorems.exact_words C sys _ _ _ sites ord0 parameters isT; exact: mass.
Qed.

(* Gamma is the quartic term, and all of its sites are live. *)
Let v : node := ExactNode sites (Some quartic_term) [::].
Let v_is_node : is_node v. Proof. by split=> // _ [<-]. Qed.
Let first_removable : removable v ord0. Proof. by split=> // _ [<-]. Qed.

Example exact_step_applies : exists kappa J,
  \sum_(x <- proposals (run_with sys 1 56%:R^-1) kappa J 3 sites ord0 (Some quartic_term)) x.1 = 1.
Proof.
have [kappa [J within]] := exact_criterion_applies; exists kappa, J.
have [_ mass _ _] := Theorems.exact_step C sys _ _ _ _ _ within v_is_node first_removable.
exact: (mass 3%N).
Qed.

Example exact_rejection_applies : exists kappa,
  0 < \tr (node_operator 56%:R^-1 kappa v) /
      (2%:R * \tr (@boltzmann C sys 56%:R^-1 (without ord0 sites))).
Proof.
have [kappa [J within]] := exact_criterion_applies; exists kappa.
have [_ accepted _ _] := Theorems.exact_rejection C sys _ _ _ _ _ within v_is_node first_removable.
exact: accepted.
Qed.

Example exact_acceptance_applies :
  \tr (@boltzmann C sys 56%:R^-1 (without ord0 sites)) <= \tr (@boltzmann C sys 56%:R^-1 sites).
Proof.
have [kappa [J within]] := exact_criterion_applies.
exact: (Theorems.exact_acceptance C sys _ _ _ _ _ within v_is_node first_removable).1.
Qed.

Example exact_sampler_applies : exists kappa J,
  converges (fun K => \sum_(x <- samples (run_with sys 1 56%:R^-1) kappa J K)
                      x.1 *: matching_state x.2) (gibbs_state sys 56%:R^-1).
Proof.
have [kappa [J within]] := exact_criterion_applies; exists kappa, J.
by have [_ _ _ mean] := Theorems.exact_sampler C sys _ _ _ within; exact: mean.
Qed.

Let kappa : C := 1 - R%:R^-1.
Let J : C := L * (2 * d)%:R * (49%:R / 18%:R).

Let parameters beta : 0 < beta -> exact_parameters sys beta kappa J.
Proof. by move=> /ltW ?; split=> //; [apply: kappa_in_range | apply: coupling_bound]. Qed.

(* kappa = 3/4, m = 9/4 and beta J m = 1/8. *)
Example exact_closed_form_applies : criterion sys 98%:R^-1 kappa J.
Proof.
have positive : 0 < 98%:R^-1 :> C by rewrite invr_gt0 ltr0n.
have := Theorems.exact_closed_form C sys _ _ _ 9%N 4%N (parameters positive).
set m := spread _ _; cbv zeta.
have m_is : m = 9%:R / 4%:R by rewrite /m /spread /kappa /= subn1 /=; field.
have -> : 1 - 98%:R^-1 * J * m = (8%:R / 7%:R)^-1 by rewrite m_is /J /= muln1; field.
have -> : 2%:R / (1 + kappa) = 8%:R / 7%:R by rewrite /kappa /=; field.
have above_1 : 1 <= 8%:R / 7%:R :> C by rewrite ler_pdivlMr ?ltr0n // mul1r ler_nat.
have above_0 := lt_le_trans ltr01 above_1.
apply; [exact: m_is | by rewrite invr_gt0 |].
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
