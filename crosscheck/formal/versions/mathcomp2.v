(* What differs between MathComp 1 and 2. The Makefile copies the file for the installed version to
   proofs/common/Compatibility.v. *)
From HB Require Import structures.
From mathcomp Require Import all_ssreflect.
From FermiGibbs Require Import Programs.

(* Every instance of equality raises this warning, in MathComp too. *)
Local Set Warnings "-redundant-canonical-projection".

(* Nodes can be compared. *)
Section NodeEquality.
Variables (F : eqType) (site_count : nat).

Let fields (v : node F site_count) := (remaining v, pairs v, weight v, Gamma v, alpha v).

Lemma node_fields_injective : injective fields.
Proof. by case=> ? ? ? ? ? [? ? ? ? ?] [-> -> -> -> ->]. Qed.

HB.instance Definition _ := Equality.copy (node F site_count) (inj_type node_fields_injective).
End NodeEquality.
