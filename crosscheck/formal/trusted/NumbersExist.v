(* The theorems hold for any [complex_numbers], and there are some. Only this rests on axioms: those
   of the standard library's reals, and MathComp's classical ones. *)
From FermiGibbs Require Import Numbers.
From FermiGibbs Require Instance.

Theorem complex_numbers_exist : inhabited complex_numbers.
Proof. exact (inhabits Instance.standard_complex_numbers). Qed.
