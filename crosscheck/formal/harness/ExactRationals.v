(* Runs the exact sampler's programs on rationals, as Rationals.v does the paper's. *)
From Coq Require Import QArith Qminmax.
From mathcomp Require Import all_ssreflect.
From FermiGibbs Require Import Programs ExactPrograms Rationals.
Set Implicit Arguments. Unset Strict Implicit.
Close Scope Q_scope.

(* One attempt of a recorded run, with the attempts of its look-ahead. *)
Inductive recorded :=
  Recorded (i : site) (x : proposal site_count) (ahead : seq recorded) (t : Q) (accepted : bool).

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

(* Follows a record as [run] would. It fails unless each attempt is at the site that [run] removes,
   with a vote that [vote] can give, and the record ends just where there is an answer. A site with
   no attempt accepts the proposal zero. *)
Fixpoint replay (fuel : nat) (A : Type) wanted (answer : exact_node site_count -> option A) v
    (record : seq recorded) : option A :=
  if answer v is Some a then if record is [::] then Some a else None
  else if site_to_remove wanted v is Some i then
    let idle := (Recorded i ([::], None) [::] 0%Q true, record) in
    let: (Recorded _ x ahead t accepted, later) :=
      if record is (Recorded k _ _ _ _ as first) :: later then
        if k == i then (first, later) else idle
      else idle in
    if fuel is less.+1 then
      let S' := without i (node_sites v) in
      let look_ahead target :=
        let found := replay less (supp target) (settled given target) (ExactNode S' None [::]) in
        if found ahead is Some t then surely given t else [::] in
      (* A look-ahead with attempts was opened, which kappa = 1 forces. *)
      let votes := vote given (if ahead is [::] then kappa else 1%Q) look_ahead S' x.2 in
      if has (fun y => ~~ Qeq_bool y.1 0 && Qeq_bool y.2 t) votes then
        replay less wanted answer (if accepted then exact_child v i x else v) later
      else None
    else None
  else None.

Definition same_run S record expected :=
  oapp (perm_eq expected) false (replay 100 S (@finished _) (ExactNode S None [::]) record).
End Vectors.
