(* The statement on Gaussian states is not vacuous, and not every even state is Gaussian. *)
From mathcomp Require Import all_ssreflect all_algebra.
From FermiGibbs Require Import Numbers Programs Systems Gaussian Compatibility.
From FermiGibbs Require Import Limits Positivity Strings Traces MajoranaAlgebra GaussianStates Wick.
From FermiGibbs Require Import ExampleSystem.
From FermiGibbs Require Theorems.
Set Implicit Arguments. Unset Strict Implicit.
Import GRing.Theory Num.Theory Order.TTheory.
Local Open Scope ring_scope.

Lemma involution_ground_projector (C : complex_numbers) D (Q : 'M[C]_D.+1) :
  dag Q = Q -> Q * Q = 1 -> \tr Q = 0 -> ground_projector Q (2%:R^-1 *: (1 - Q)).
Proof.
move=> hermitian square traceless; have two : 2%:R != 0 :> C by rewrite pnatr_eq0.
exists (-1); split=> [|||v].
- rewrite dag_scale_real ?rpredV ?realn // dag_sub dag_one hermitian -scalerAl -scalerAr.
  by rewrite mulrBl mul1r mulrBr mulr1 square opprB -mulr2n -scaler_nat scalerK.
- apply/eqP => /(congr1 mxtrace) /eqP; rewrite mxtraceZ raddfB /= traceless subr0 mxtrace1 mxtrace0.
  by rewrite mulf_eq0 invr_eq0 !pnatr_eq0.
- rewrite scaleN1r opprK addrC -[1 + Q]mulr1.
  exact: psd_one_plus_involution (commr1 _) (psd_one _ _).
rewrite -scalemxAl mulmxBl mul1mx scaleN1r; split=> [/(canRL (scalerKV two))|->].
  by rewrite scaler_nat mulr2n => /addrI /(canRL (@opprK _)).
by rewrite opprK -mulr2n -scaler_nat scalerK.
Qed.

Section Examples.
Variable C : complex_numbers.
Notation sys := (example_system C).
Notation g := (gammas sys).
Notation matrix_of := (@matrix_of C sys).

Let traceless (s : string_of sys) : even_string s -> supp s != [::] -> \tr (matrix_of s) = 0.
Proof.
case: s => p [|k w] // even_s _; rewrite -[matrix_of _]mul1r.
exact: trace_times_string (even_string_uniq even_s) (even_string_size even_s) (mem_head _ _) (commr1 _).
Qed.

(* Q is the pair term of the example. Its ground state is degenerate. *)
Example gaussian_states_applies :
  let Q := matrix_of pair_term in
  let P := 2%:R^-1 *: (1 - Q) in
  [/\ \tr (thermal_state (2%:R *: Q)) = 1, gaussian g ((\tr P)^-1 *: P)
    & gaussian g (@matching_state C sys [:: (site_ 0, site_ 3); (site_ 2, site_ 1)])].
Proof.
move=> Q P; have [is_state thermal ground matched] := Theorems.gaussian_states C sys.
have quadratic_Q : quadratic g Q by rewrite /Q matrix_pair_string; apply: quadratic_pair.
split; [exact: (is_state _ (thermal _ _ quadratic_Q (ler0n _ 2))).2 | | exact: matched].
apply: (ground _ _ quadratic_Q); apply: involution_ground_projector.
- exact: quadratic_hermitian quadratic_Q.
- exact: pair_string_square.
exact: traceless.
Qed.

(* In (I - g0 g1 g2 g3) / 8 the four Majoranas have a nonzero mean, but no pair of them has. *)
Example some_even_state_is_not_gaussian :
  let rho := (dimension sys)^-1 *: (1 + matrix_of quartic_term) in
  [/\ positive_semidefinite rho, \tr rho = 1 & ~ gaussian g rho].
Proof.
have nonzero := lt0r_neq0 (dimension_positive sys).
have square : matrix_of quartic_term * matrix_of quartic_term = 1.
  rewrite -matrix_multiply -[multiply _ _]/(iter 8 (@negate _) identity_string).
  by rewrite !iterS !matrix_negate !opprK matrix_identity.
move=> rho; have mean (s : string_of sys) : \tr (rho * matrix_of s) =
    (dimension sys)^-1 * (\tr (matrix_of s) + \tr (matrix_of (multiply quartic_term s))).
  by rewrite -scalerAl mxtraceZ mulrDl mul1r mxtraceD matrix_multiply.
split.
- apply: psd_scale; first by rewrite invr_ge0 ler0n.
  rewrite -[1 + _]mulr1; apply: psd_one_plus_involution square (commr1 _) (psd_one _ _).
  exact: matrix_hermitian.
- by rewrite mxtraceZ mxtraceD traceless // addr0 mxtrace1 mulVf.
move=> is_gaussian; have /eqP : \tr (rho * matrix_of quartic_term) = 1.
  by rewrite mean traceless // add0r matrix_multiply square mxtrace1 mulVf.
rewrite [matrix_of _]/Systems.matrix_of -scalerAr mxtraceZ (wick_formula _ is_gaussian) //.
rewrite big1_seq ?mulr0 1?eq_sym ?oner_eq0 // => l /andP[_ in_rest].
have -> : g (site_ 0) * g l = matrix_of (0%N, [:: site_ 0; l]).
  by rewrite matrix_ofE scale1r !monomial_cons monomial_nil mulr1.
rewrite mean !traceless ?addr0 ?mulr0 ?mul0r //.
all: by move: in_rest; rewrite !inE => /or3P[] /eqP ->.
Qed.
End Examples.
