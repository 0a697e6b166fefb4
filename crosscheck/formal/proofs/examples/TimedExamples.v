(* The theorems on the timed draws and on the partition function, applied to [example_system]. *)
From mathcomp Require Import all_ssreflect all_algebra.
From FermiGibbs Require Import Compatibility Numbers Programs Systems Section5.
From FermiGibbs Require Import Cost PartitionFunction TimedDraws SamplingRange ExampleSystem.
From FermiGibbs Require Theorems.
Set Implicit Arguments. Unset Strict Implicit.
Import GRing.Theory Num.Theory Order.TTheory.
Local Open Scope ring_scope.

Section Examples.
Variable C : complex_numbers.
Notation sys := (example_system C).
Notation beta := (example_beta C).
Notation given b := (run_with sys 25%:R b).

(* Both terms hold the site 3, so there are two words of order 1, each with the chance 1/2. *)
Example corollary_3_3_time_applies :
  let run := sample_word (given beta) sites (site_ 3) 1 in
  mean run (fun word => if word is Some (_, (_, s)) then (s == first_word)%:R else 0) = 2%:R^-1 /\
  (cost run <= 15)%N.
Proof.
have [[_ law] cheap] := Theorems.corollary_3_3_time C sys 25%:R beta sites (site_ 3) 1%N.
split; last exact: cheap.
rewrite law big_cons mulr0 add0r big_map /= big_cons big_seq1 /=.
by rewrite mulr0 addr0 mulr1 mul0r subr0 !mul1r.
Qed.

Example lemma_5_12_time_applies :
  let run := sample_draw (given beta) sites (site_ 3) 3 in
  samples run (mu' (given beta) 3 sites (site_ 3)) /\ (cost run <= 63)%N.
Proof.
have range : 0 < (2%:R ^- 3 : C) < 1 by rewrite -natrX invr_gt0 invf_lt1 ?ltr0n ?ltr1n.
have t_max : is_t_max (2%:R ^- 3 : C) 3.
  by rewrite /is_t_max lexx ltr_pMl ?ltr1n //; case/andP: range.
exact: (Theorems.lemma_5_12_time C sys _ _ _ sites (site_ 3) (beta_admissible C) range t_max).
Qed.

(* The program estimates Z, which is 8 times its result, to one part in a hundred. *)
Let estimates (b : C) (S : seq (site_of sys)) (Z : C) :=
  exists2 z, computes (estimate_partition (given b) 100 S) z &
             within_factor (1 + 100%:R^-1) (8%:R * z) Z.

(* At the end of the range, which Lemma 5.2 does not reach. *)
Example partition_estimate_applies :
  estimates 10%:R^-1 sites (\tr (@boltzmann C sys 10%:R^-1 sites)).
Proof.
have ge0 : 0 <= 10%:R^-1 :> C by rewrite invr_ge0 ler0n.
have hot : 10%:R^-1 * strength sys <= (10 * degree sys)%:R^-1 by rewrite mulr1.
exact: (Theorems.partition_estimate C sys _ sites ge0 hot isT 25%:R 100%N isT).1.
Qed.

(* Nearly ten times the largest beta of the sampling range. *)
Example lemma_5_2_applies :
  estimates 21%:R^-1 (enum (site_of sys)) (partition_function sys 21%:R^-1).
Proof.
have ge0 : 0 <= 21%:R^-1 :> C by rewrite invr_ge0 ler0n.
apply: (Theorems.lemma_5_2 C sys _ ge0 _ 25%:R 100%N isT).1.
have e_gt0 := lt_le_trans ltr01 (euler_at_least_1 C); have next_gt0 := addr_gt0 e_gt0 ltr01.
rewrite subrr mulr0 addr0 !mulr1 ltf_pV2 ?posrE ?ltr0n ?mulr_gt0 //.
have e_le4 := euler_at_most_4 C.
apply: le_lt_trans (ler_pM (ltW e_gt0) (ltW next_gt0) e_le4 (lerD e_le4 (lexx 1))) _.
by rewrite -mulrSr -natrM ltr_nat.
Qed.

(* Without the site 0, H^S is the pair term alone. *)
Example corollary_5_3_estimate_applies :
  estimates beta (enum (site_of sys)) (partition_function sys beta) /\
  estimates beta (behead sites) (\tr (@boltzmann C sys beta (behead sites))).
Proof.
have [whole part] := Theorems.corollary_5_3_estimate C sys _ (beta_in_range C).
by split; [exact: (whole _ 100%N isT).1 | exact: (part (behead sites) isT _ 100%N isT).1].
Qed.
End Examples.
