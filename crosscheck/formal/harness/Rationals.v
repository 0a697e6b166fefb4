(* Runs the programs on binary rationals, and compares their results with the test vectors'.
   vector_goals.py writes one goal for each vector with these functions. *)
From Coq Require Import QArith.
From mathcomp Require Import all_ssreflect.
From FermiGibbs Require Import Programs.
Set Implicit Arguments. Unset Strict Implicit.
Close Scope Q_scope.

Definition rational_arithmetic : arithmetic Q :=
  Arithmetic (fun k => inject_Z (Z.of_nat k))
    (fun x y => Qred (Qplus x y)) (fun x y => Qred (Qminus x y))
    (fun x y => Qred (Qmult x y)) (fun x y => Qred (Qdiv x y))
    (fun x k => Qpower x (Z.of_nat k)).

Notation site_count := 64.
Notation site := 'I_site_count.
Notation string := (string site_count).
Notation node := (node Q site_count).

Definition s (k : nat) : site := Ordinal (ltn_pmod k (ltn0Sn site_count.-1)).

Definition same_string (x y : option string) :=
  let reduced := omap (fun z : string => (power z %% 4, supp z)) in reduced x == reduced y.

(* The vectors do not keep the order at which an identity was drawn. *)
Definition same_draw (x y : draw site_count) :=
  same_string x.2 y.2 && ((x.2 == None) || (x.1 == y.1)).

Definition same_node (v w : node) :=
  [&& remaining v == remaining w, pairs v == pairs w, Qeq_bool (weight v) (weight w),
      same_string (Gamma v) (Gamma w) & Qeq_bool (alpha v) (alpha w)].

(* Either law may spread an outcome over several entries. *)
Definition same_law (T : Type) (same : T -> T -> bool) (found expected : seq (Q * T)) :=
  let mass law x := foldr (fun y m => if same y.2 x then Qred (Qplus y.1 m) else m) 0%Q law in
  all (fun x => Qeq_bool (mass found x.2) (mass expected x.2)) expected &&
  all (fun x => Qeq_bool x.1 0 || has (fun y => same x.2 y.2) expected) found.

Definition same_taylor_terms := same_law (fun x y : string => same_string (Some x) (Some y)).

Definition step_law (given : input Q site_count) (t_max : nat) (v : node) :=
  [seq (c.1, child given v c.2) | c <- choices given (mu' given t_max) v].

(* A vector reports each step's own pair and factor, so these start afresh. *)
Fixpoint same_steps (given : input Q site_count) (v : node)
    (steps : seq (choice site_count * node)) :=
  if steps is (c, expected) :: later then
    let w := child given v c in
    same_node w expected && same_steps given (Node (remaining w) [::] 1%Q (Gamma w) (alpha w)) later
  else true.
