(* Runs the exact sampler's programs on rationals, as Rationals.v does the paper's. *)
From Coq Require Import QArith Qminmax.
From mathcomp Require Import all_ssreflect.
From FermiGibbs Require Import Programs ExactPrograms Rationals.
Set Implicit Arguments. Unset Strict Implicit.
Close Scope Q_scope.

Section Vectors.
Variables (given : input Q site_count) (kappa : Q).
Notation proposal := (proposal site_count).

Let J := foldr Qmax 0%Q [seq coupling given kappa (s k) | k <- iota 0 site_count].

Definition same_words S i t :=
  same_law (fun x y : word site_count => same_string (Some x.1) (Some y.1) && (x.2 == y.2))
           (words given kappa J S i t).

Let proposals_of S i kinds :=
  and_then given (and_then given kinds (between_words given kappa J S i))
           (keep_and_pin given kappa (without i S)).

Lemma nonzero_proposals K S i G :
  behead (proposals given kappa J K S i G) = proposals_of S i (kinds given kappa J K G).
Proof. exact: erefl. Qed.

(* A vector bounds the sum of the two lengths, and leaves out the proposal zero. *)
Definition same_proposals S i G longest :=
  same_law (fun x y : proposal => (x.1 == y.1) && same_string x.2 y.2)
    (proposals_of S i [seq k <- kinds given kappa J longest G | k.2.2.1 + k.2.2.2 <= longest]).
End Vectors.
