(* The ground states of quadratic Hamiltonians are Gaussian, and the statement that gathers the
   facts on Gaussian states.

   If E is the least eigenvalue of Q, then exp(-K (Q - E)) tends to 0 on every other eigenspace. *)
From mathcomp Require Import all_ssreflect all_algebra.
From FermiGibbs Require Import Numbers Systems Gaussian.
From FermiGibbs Require Import Compatibility Limits Positivity ScalarExp Spectral GaussianStates.
Set Implicit Arguments. Unset Strict Implicit.
Import GRing.Theory Num.Theory Order.TTheory.
Local Open Scope ring_scope.

Section GroundStates.
Variables (C : complex_numbers) (D : nat).
Notation operator := 'M[C]_D.+1.
Implicit Types X Y Q P : operator.

Lemma equal_on_vectors X Y : (forall v : 'cV_D.+1, X *m v = Y *m v) -> X = Y.
Proof.
move=> same; apply/matrixP => i j; have := same (delta_mx j ord0).
by rewrite -!colE => /colP /(_ i); rewrite !mxE.
Qed.

Lemma ground_projector_cools Q P : ground_projector Q P ->
  exists E, converges (fun K => scalar_exp (K%:R * E) *: exp (K%:R *: - Q)) P.
Proof.
case=> E [square _ psd ground]; exists E; set Y := Q - E *: 1 in psd.
have hermitian : dag P = P by rewrite -square dag_mul dag_dag.
have kills : P * Y = 0.
  rewrite -hermitian -psd.1 -dag_mul -(dag_zero C D); congr dag; apply/eqP.
  rewrite mulrBl subr_eq0 -scalerAl mul1r; apply/eqP/equal_on_vectors => v.
  by rewrite -mulmxE -mulmxA -scalemxAl; apply/ground; rewrite mulmxA mulmxE -{1}hermitian square.
have [spectrum [part resolution]] := spectral_theorem psd.1.
suff each x : x \in spectrum ->
    converges (fun K => scalar_exp (- (K%:R * x)) *: part x) (P * part x).
  rewrite -[P]mulr1 -(projectors_sum resolution) mulr_sumr big_seq.
  apply: converges_ext (converges_sum spectrum each) => K; rewrite -big_seq.
  apply/esym/(spectral_sum resolution) => x; rewrite -scalerAl (exp_eigen (x := - (K%:R * (x + E)))).
    by rewrite scalerA -scalar_expD mulrDr opprD addrCA subrr addr0.
  rewrite -(subrK (E *: 1) Q) -/Y -scalerAl mulNr mulrDl (projector_eigen resolution).
  by rewrite -scalerAl mul1r -scalerDl scalerN scalerA scaleNr.
move=> /(projector_psd resolution) part_psd; have eigen := projector_eigen resolution x.
have [->|/(psd_trace_gt0 part_psd) occupied] := eqVneq (part x) 0.
  by rewrite mulr0; apply: converges_ext (converges_const 0) => K; rewrite scaler0.
have := trace_mul_ge0 psd part_psd; rewrite eigen mxtraceZ pmulr_lge0 // le0r.
case/orP=> [/eqP lowest|x_gt0].
  have -> : P * part x = part x.
    move/eqP: eigen; rewrite {2}lowest scale0r mulrBl subr_eq0 -scalerAl mul1r => /eqP eigen.
    apply: equal_on_vectors => v; rewrite -mulmxE -mulmxA; apply/ground.
    by rewrite mulmxA mulmxE eigen scalemxAl.
  apply: converges_ext (converges_const _) => K.
  by rewrite {2}lowest mulr0 oppr0 scalar_exp0 scale1r.
have -> : P * part x = 0 *: part x.
  by apply: (scalerI (lt0r_neq0 x_gt0)); rewrite scalerAr -eigen mulrA kills mul0r scale0r scaler0.
exact: converges_scale_by (scalar_exp_vanishes x_gt0) (converges_const _).
Qed.

Theorem ground_state_gaussian n (g : majoranas C n D) Q P :
  quadratic g Q -> ground_projector Q P -> gaussian g ((\tr P)^-1 *: P).
Proof.
move=> quadratic_Q ground; have [E to_P] := ground_projector_cools ground.
apply: gaussian_by_cooling to_P => [|K|]; last 2 first.
- exact: scalar_exp_neq0.
- have [_ [square nonzero _ _]] := ground; apply/lt0r_neq0/psd_trace_gt0 => //.
  by rewrite -square; apply: psd_dag_mul.
by rewrite -scaleN1r; apply: quadratic_scale quadratic_Q; rewrite rpredN rpred1.
Qed.
End GroundStates.

Theorem gaussian_states (C : complex_numbers) (sys : system C) : gaussian_states_statement sys.
Proof.
split=> [rho|Q beta quadratic_Q /ger0_real beta_real|Q P|m].
- exact: gaussian_is_state.
- exact/thermal_state_gaussian/quadratic_scale.
- exact: ground_state_gaussian.
exact: matching_state_gaussian.
Qed.
