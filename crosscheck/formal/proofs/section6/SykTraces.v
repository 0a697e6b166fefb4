(* The traces of the first three powers of an SYK Hamiltonian, for all real couplings.

   A product of even strings has trace 0 unless each site occurs an even number of times. In the
   third power the sets are then S + T, S + U and T + U, and Cauchy-Schwarz applies twice. *)
From mathcomp Require Import all_ssreflect all_algebra zify ring.
From FermiGibbs Require Import Compatibility Numbers Programs Systems Chance Section6.
From FermiGibbs Require Import Limits Positivity Strings Traces MomentBounds.
Set Implicit Arguments. Unset Strict Implicit.
Import GRing.Theory Num.Theory Order.TTheory.
Local Open Scope ring_scope.

Section Triangles.
Variable C : complex_numbers.

Lemma sum_product_squared (T : finType) (x y : T -> C) :
  (forall t, 0 <= x t) -> (forall t, 0 <= y t) ->
  (\sum_t x t * y t) ^+ 2 <= (\sum_t x t ^+ 2) * \sum_t y t ^+ 2.
Proof.
move=> x_ge0 y_ge0; rewrite -(ler_pMn2r (isT : 0 < 2)%N) [X in _ <= X]mulr2n expr2 !big_distrlr /=.
rewrite [X in _ <= _ + X]exchange_big -big_split -sumrMnl; apply: ler_sum => s _ /=.
rewrite -big_split -sumrMnl; apply: ler_sum => t _ /=.
rewrite -subr_ge0 [X in 0 <= X](_ : _ = (x s * y t - x t * y s) ^+ 2); last by ring.
by rewrite -realEsqr rpredB ?rpredM ?ger0_real.
Qed.

Lemma triangle_sum (T : finType) (f : T -> T -> C) : (forall s t, 0 <= f s t) ->
  (\sum_s \sum_t \sum_u f s t * (f s u * f t u)) ^+ 2 <= (\sum_s \sum_t f s t ^+ 2) ^+ 3.
Proof.
move=> f_ge0; under eq_bigr do under eq_bigr do rewrite -mulr_sumr.
rewrite pair_bigA /=; apply: le_trans (sum_product_squared _ _) _ => // [st|].
  by apply: sumr_ge0 => u _; apply: mulr_ge0.
rewrite (exprS _ 2) {1}pair_bigA ler_wpM2l //=; first by apply: sumr_ge0 => st _; apply: exprn_ge0.
by rewrite expr2 big_distrlr pair_bigA; apply: ler_sum => st _ /=; apply: sum_product_squared.
Qed.

Lemma symmetric_difference_sum (T : finType) (w : {set T} -> C) : (forall A, 0 <= w A) ->
  (\sum_A \sum_B w A * (w B * w ((A :\: B) :|: (B :\: A)))) ^+ 2 <=
  (\sum_(A : {set T}) (2 ^ #|A|)%:R * w A ^+ 2) ^+ 3.
Proof.
move=> w_ge0; pose f (S U : {set T}) := if S :&: U == set0 then w (S :|: U) else 0.
have f_ge0 S U : 0 <= f S U by rewrite /f; case: ifP.
have f_eq (S U A : {set T}) :
    (forall k, (k \in S) && (k \in U) = false /\ (k \in S) || (k \in U) = (k \in A)) -> f S U = w A.
  move=> parts; rewrite /f ifT; first congr w; last apply/eqP;
  by apply/setP => k; rewrite !inE; case: (parts k).
have -> : \sum_(A : {set T}) (2 ^ #|A|)%:R * w A ^+ 2 = \sum_S \sum_U f S U ^+ 2.
  rewrite (eq_bigr (fun A => \sum_(S in powerset A) w A ^+ 2)) => [|A _]; last first.
    by rewrite sumr_const card_powerset mulr_natl.
  rewrite (exchange_big_dep xpredT) //=; apply: eq_bigr => S _.
  rewrite (reindex_onto (fun U => S :|: U) (fun A => A :\: S)) /= => [|A]; last first.
    by rewrite powersetE => /setIidPr {1}<-; apply: setID.
  rewrite big_mkcond; apply: eq_bigr => U _; rewrite powersetE subsetUl setDUl setDv set0U /f.
  by rewrite setI_eq0 disjoint_sym (sameP eqP setDidPl) /=; case: ifP; rewrite ?expr0n.
apply: le_trans (triangle_sum f_ge0); rewrite lerXn2r ?nnegrE //;
  try by do ![apply: sumr_ge0 => ? _]; rewrite !mulr_ge0.
pose parts (AB : {set T} * {set T}) := (AB.1 :&: AB.2, AB.1 :\: AB.2, AB.2 :\: AB.1).
have injective_parts : injective parts.
  by move=> [A B] [A' B'] [/= both left right]; rewrite -[A](setID A B) -[B in (_, B)](setID B A)
    (setIC B) both left right setID (setIC A') setID.
rewrite !pair_bigA /= [X in _ <= X](bigID (fun x => x \in parts @: predT)) /= ler_wpDr //.
  by apply: sumr_ge0 => x _; rewrite !mulr_ge0.
rewrite (big_imset _ (in2W injective_parts)) /=; apply: ler_sum => -[A B] _ /=.
by rewrite (f_eq _ _ A) ?(f_eq (A :&: B) _ B) ?(f_eq (A :\: B) _ ((A :\: B) :|: (B :\: A))) // => k;
  rewrite !inE; case: (k \in A); case: (k \in B).
Qed.
End Triangles.

Section SykTraces.
Variables (C : complex_numbers) (n D : nat) (g : majoranas C n D) (p : nat).
Hypothesis n_gt0 : (0 < n)%N.
Notation operator := 'M[C]_D.+1.
Notation sites := {set 'I_n.*2}.
Implicit Types (A B : sites) (X Y : operator).

(* With no terms, so that the lemmas on strings apply. *)
Let sys : system C.
Proof. by apply: (@System C n D g [::] 2 1 0). Defined.

Definition of_size_q : pred sites := fun A => #|A| == p.*2.
Definition syk_term A : operator := 'i ^+ p *: \prod_(k <- enum A) g k.

Lemma count_of_size_q : #|of_size_q| = 'C(n.*2, p.*2).
Proof. by rewrite -[in RHS](card_ord n.*2) -card_draws cardsE. Qed.

Lemma sykE J : syk g p.*2 J = \sum_(A | of_size_q A) J A *: syk_term A.
Proof. by rewrite /syk doubleK scaler_sumr; apply: eq_bigr => A _; rewrite !scalerA mulrC. Qed.

Lemma syk_term_hermitian A : of_size_q A -> dag (syk_term A) = syk_term A.
Proof.
move=> /eqP size_A; apply: (@matrix_hermitian _ sys (p, enum A)); first exact: enum_uniq.
rewrite /antihermitian /= -cardE size_A bin2 -doubleMl doubleK.
by case: (p) => // j; rewrite -mulnS prednK // oddM odd_double andbF.
Qed.

Lemma syk_term_unitary A : dag (syk_term A) * syk_term A = 1.
Proof.
rewrite dag_scale -scalerAl -scalerAr scalerA -normCKC normrX normCi !expr1n scale1r.
elim: (enum A) => [|k w IH]; first by rewrite big_nil dag_one mulr1.
by rewrite big_cons dag_mul gamma_hermitian -mulrA (mulrA (g k)) gamma_square mul1r.
Qed.

Lemma syk_term_norm A : norm_at_most (syk_term A) 1.
Proof. exact/norm_at_most_unitary/syk_term_unitary. Qed.

Let flips k (sign : bool) X := g k * X = (-1) ^+ sign *: (X * g k).

Let flips_term k A : of_size_q A -> flips k (k \in A) (syk_term A).
Proof.
move=> /eqP size_A; rewrite /flips -scalerAr -scalerAl scalerA mulrC -scalerA; congr (_ *: _).
apply: etrans (@gamma_past_monomial _ sys k (enum A)) _; congr (_ *: _).
by rewrite count_uniq_mem ?enum_uniq // mem_enum -cardE size_A -signr_odd oddD odd_double oddb.
Qed.

Let flips_mul k s t X Y : flips k s X -> flips k t Y -> flips k (s (+) t) (X * Y).
Proof.
rewrite /flips => on_X on_Y.
rewrite signr_addb -scalerA -(mulrA X Y) (scalerAr _ X) -on_Y.
by rewrite (mulrA X) (scalerAl _ (X * g k)) -on_X mulrA.
Qed.

Let flips_trace k (s : bool) X : flips k s X -> s -> \tr X = 0.
Proof. by case: s => //; rewrite /flips scaleN1r => /(@trace_anticommuting _ sys). Qed.

Let differ A B : A != B -> exists k, (k \in A) (+) (k \in B).
Proof.
move=> distinct; apply/existsP; apply: contraNT distinct => /existsPn same.
by apply/eqP/setP => k; apply/eqP; rewrite -negb_add same.
Qed.

Variable J : sites -> C.
Notation H := (syk g p.*2 J).

Lemma syk_hermitian : real_couplings J -> dag H = H.
Proof.
move=> real; rewrite sykE dag_sum; apply: eq_bigr => A size_A.
by rewrite dag_scale_real ?syk_term_hermitian.
Qed.

Let trace_times_syk X : \tr (X * H) = \sum_(A | of_size_q A) J A * \tr (X * syk_term A).
Proof.
by rewrite sykE mulr_sumr raddf_sum; apply: eq_bigr => A _ /=; rewrite -scalerAr mxtraceZ.
Qed.

Lemma syk_trace : (0 < p)%N -> \tr H = 0.
Proof. by move=> p_gt0; apply: (@lemma_6_2 _ sys); rewrite ?double_gt0 ?odd_double. Qed.

Lemma syk_trace_square : \tr (H ^+ 2) = sum_of_squares of_size_q J * D.+1%:R.
Proof.
rewrite expr2 trace_times_syk mulr_suml; apply: eq_bigr => A size_A.
rewrite mxtrace_mulC mulmxE trace_times_syk (bigD1 A) //= big1 => [|B /andP[size_B]].
  by rewrite addr0 -{1}syk_term_hermitian // syk_term_unitary mxtrace1 mulrA.
rewrite eq_sym => /differ [k once].
by rewrite (flips_trace (flips_mul (flips_term k size_A) (flips_term k size_B))) ?mulr0.
Qed.

Theorem syk_trace_cube : real_couplings J ->
  (`|\tr (H ^+ 3)| / D.+1%:R) ^+ 2 <= 8%:R ^+ p.*2 * sum_of_squares of_size_q J ^+ 3.
Proof.
move=> real; pose w A := if of_size_q A then `|J A| else 0.
have w_ge0 A : 0 <= w A by rewrite /w; case: ifP.
have -> : 8%:R ^+ p.*2 * sum_of_squares of_size_q J ^+ 3 =
  (\sum_(A : sites) (2 ^ #|A|)%:R * w A ^+ 2) ^+ 3.
  rewrite -[8%N]/(2 ^ 3)%N natrX exprAC -exprMn mulr_sumr big_mkcond; congr (_ ^+ 3).
  apply: eq_bigr => A _; rewrite /w; case: ifP => [/eqP ->|_]; last by rewrite expr0n mulr0.
  by rewrite real_normK // natrX.
apply: le_trans (symmetric_difference_sum w_ge0); rewrite lerXn2r ?nnegrE ?divr_ge0 ?ler0n //.
  by do 2!apply: sumr_ge0 => ? _; rewrite !mulr_ge0.
have peel (F G : sites -> C) : (forall A, 0 <= G A) -> (forall A, of_size_q A -> `|F A| <= G A) ->
    `|\sum_(A | of_size_q A) J A * F A| <= \sum_A w A * G A.
  move=> G_ge0 bound; apply: le_trans (ler_norm_sum _ _ _) _; rewrite big_mkcond ler_sum // => A _.
  by rewrite /w; case: ifP => [/bound|_]; rewrite ?mul0r // normrM; apply: ler_wpM2l.
rewrite ler_pdivrMr ?ltr0n // mulr_suml; under eq_bigr do rewrite -mulr_sumr -mulrA mulr_suml.
rewrite exprSr expr2 trace_times_syk; apply: (peel) => [A|A size_A].
  by apply: sumr_ge0 => B _; rewrite !mulr_ge0 ?ler0n.
under eq_bigr do rewrite -mulrA.
rewrite mxtrace_mulC mulmxE mulrA mxtrace_mulC mulmxE mulrA trace_times_syk.
apply: (peel) => [B|B size_B]; first by rewrite mulr_ge0 ?ler0n.
rewrite -mulrA mxtrace_mulC mulmxE trace_times_syk; set third := _ :|: _.
apply: le_trans (peel _ (fun E => (E == third)%:R * D.+1%:R) _ _) _ => [E|E size_E|].
- by rewrite mulr_ge0 ?ler0n.
- have [_|/differ [k once]] := eqVneq E third.
    have := norm_at_most_mul (norm_at_most_mul (syk_term_norm A) (syk_term_norm B))
      (syk_term_norm E).
    by move/(trace_mul_bound (psd_one C D)); rewrite !mul1r mxtrace1.
  have two := flips_mul (flips_term k size_A) (flips_term k size_B).
  rewrite (flips_trace (flips_mul two (flips_term k size_E))) ?normr0 ?mul0r //.
  by move: once; rewrite !inE; case: (k \in A); case: (k \in B); case: (k \in E).
by rewrite (bigD1 third) //= eqxx mul1r big1 ?addr0 // => E /negPf ->; rewrite mul0r mulr0.
Qed.
End SykTraces.
