(* Randomised programs, and the count of their operations.

   A basic operation is one of these:
   - an addition, subtraction, multiplication, division or comparison of two numbers;
   - reading or adding the first entry of a list;
   - a comparison of two strings, or one function of the first section of Programs.v. Strings and
     lists of sites have at most 2n sites, so this makes O(n^2) comparisons of sites.
   Arithmetic on natural numbers, such as indices and counters, is counted in the same way: each
   operation is one, although Coq writes these numbers in unary. Arithmetic is exact and a coin may
   have any bias, so this is not a count of bit operations.

   Coq lets a program compute anything between two ticks. So no statement says that some program
   exists. Each names a program that is written out in this folder, where the reader can check the
   rule: up to a constant factor, the ticks on a path are at least its basic operations. *)
From mathcomp Require Import all_ssreflect all_algebra.
From FermiGibbs Require Import Numbers.
Set Implicit Arguments. Unset Strict Implicit.
Local Open Scope ring_scope.

Section Programs.
Variable C : complex_numbers.

Inductive program (A : Type) :=
  | Return of A
  | Tick (count : nat) of program A
  | Coin (bias : C) of bool -> program A       (* true with the probability [bias] *)
  | Uniform (top : nat) of nat -> program A.   (* one of 0, ..., top *)

(* Run p, and go on from its result. *)
Fixpoint bind A B (p : program A) (next : A -> program B) : program B :=
  match p with
  | Return a => next a
  | Tick k p => Tick k (bind p next)
  | Coin bias p => Coin bias (fun b => bind (p b) next)
  | Uniform top p => Uniform top (fun k => bind (p k) next)
  end.

(* The most ticks on any path. A random choice is one tick. *)
Fixpoint cost A (p : program A) : nat :=
  match p with
  | Return _ => 0
  | Tick k p => k + cost p
  | Coin _ p => (maxn (cost (p true)) (cost (p false))).+1
  | Uniform top p => (\max_(k < top.+1) cost (p k)).+1
  end%N.

(* On every path, each bias is a probability and the result has the property. *)
Fixpoint ensures A (p : program A) (property : A -> Prop) : Prop :=
  match p with
  | Return a => property a
  | Tick _ p => ensures p property
  | Coin bias p => 0 <= bias <= 1 /\ forall b, ensures (p b) property
  | Uniform top p => forall k, (k <= top)%N -> ensures (p k) property
  end.

(* The mean of f over the result. *)
Fixpoint mean A (p : program A) (f : A -> C) : C :=
  match p with
  | Return a => f a
  | Tick _ p => mean p f
  | Coin bias p => bias * mean (p true) f + (1 - bias) * mean (p false) f
  | Uniform top p => (\sum_(k < top.+1) mean (p k) f) / top.+1%:R
  end.

Definition computes A (p : program A) (a : A) := ensures p (fun result => result = a).

(* The result has this law, a list of pairs (probability, outcome). *)
Definition samples (A : eqType) (p : program A) (law : seq (C * A)) :=
  ensures p (fun a => a \in [seq x.2 | x <- law]) /\
  forall f, mean p f = \sum_(x <- law) x.1 * f x.2.
End Programs.
Arguments Return {C A}.

Notation "'let!' x := p 'in' next" := (bind p (fun x => next))
  (at level 200, x name, p at level 100, next at level 200).

(* The number of binary digits of k > 0, so that k < 2^(lg k) <= 2k. *)
Definition lg (k : nat) : nat := (trunc_log 2 k).+1.
