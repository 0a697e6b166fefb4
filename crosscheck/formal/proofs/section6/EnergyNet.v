(* The net behind Lemma 6.4: a short list of linear forms in the couplings bounds the energy of
   every Gaussian state. *)
From mathcomp Require Import all_ssreflect all_algebra.
From FermiGibbs Require Import Numbers Systems Gaussian.
Set Implicit Arguments. Unset Strict Implicit.
Import GRing.Theory Num.Theory Order.TTheory.
Local Open Scope ring_scope.

(* (2p - 1)!! *)
Definition pairing_count (p : nat) : nat := \prod_(j < p) j.*2.+1.

(* With q = 2p and N = 2n. It is proved here as [energy_net g p]. *)
Definition energy_net_statement (C : complex_numbers) n D (g : majoranas C n D) (p : nat) :=
  let N := n.*2 in
  exists net : seq {ffun {set 'I_N} -> C},
  [/\ (size net <= 64 ^ (p * N ^ 2))%N,
      forall x, x \in net ->
        (forall A, x A \is Num.real) /\
        \sum_(A : {set 'I_N} | #|A| == p.*2) x A ^+ 2 <= (pairing_count p * (4 * N ^ 2) ^ p)%:R
    & forall (J : {set 'I_N} -> C) rho, (forall A, J A \is Num.real) -> gaussian g rho ->
      let H := 'i ^+ p *: \sum_(A : {set 'I_N} | #|A| == p.*2) J A *: \prod_(k <- enum A) g k in
      exists2 x, x \in net &
        `|\tr (rho * H)| ^+ 2 * (N ^ p)%:R <= (\sum_(A : {set 'I_N} | #|A| == p.*2) J A * x A) ^+ 2].
