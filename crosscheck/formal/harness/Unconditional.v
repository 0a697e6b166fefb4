(* Fails if an example takes any argument but the complex numbers. A hypothesis would be one. *)
From FermiGibbs Require Import Numbers.

Ltac unconditional example :=
  let statement := type of example in
  lazymatch eval cbv zeta in statement with
  | forall _ : complex_numbers, forall _, _ => fail 0 example "takes an argument or a hypothesis"
  | forall _ : complex_numbers, _ => idtac
  | forall _, _ => fail 0 example "takes an argument or a hypothesis"
  | _ => idtac
  end.
