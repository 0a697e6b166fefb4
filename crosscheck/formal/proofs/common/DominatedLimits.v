(* A sequence converges if each of its steps is no larger than that of a convergent one. *)
From mathcomp Require Import all_ssreflect all_algebra.
From FermiGibbs Require Import Numbers Compatibility Limits.
Set Implicit Arguments. Unset Strict Implicit.
Import Order.TTheory GRing.Theory Num.Theory.
Local Open Scope ring_scope.

Lemma dominated_steps (C : complex_numbers) (u b : nat -> C) y :
  tends b y -> (forall K, `|u K.+1 - u K| <= b K.+1 - b K) ->
  exists2 x, tends u x & forall K, `|x - u K| <= y - b K.
Proof.
move=> to_y one_step; have many K K' : (K <= K')%N -> `|u K' - u K| <= b K' - b K.
  move/subnK <-; elim: (K' - K)%N => [|k IH]; first by rewrite !subrr normr0.
  apply: le_trans (ler_distD (u (k + K)%N) _ _) (le_trans (lerD (one_step _) IH) _).
  by rewrite addrA subrK.
have /complete to_x : cauchy u.
  move=> eps /(tends_cauchy to_y)[K0 close]; exists K0 => K late.
  apply: le_trans (close K late); have bound := many _ _ late.
  by rewrite [X in _ <= X]ger0_norm // (le_trans _ bound).
exists (lim u) => // K.
apply: (tends_le_eventually (tends_norm (tends_sub to_x (tends_const _)))
                            (tends_sub to_y (tends_const _)) (many K)).
Qed.
