(* Positive semidefinite matrices, the operator norm, and traces of products.

   No spectral theorem is needed. The Cauchy-Schwarz inequality lets us peel one rank-one part off
   a positive semidefinite matrix for each column, and the facts on traces hold for each part. *)
From mathcomp Require Import all_ssreflect all_algebra.
From FermiGibbs Require Import Compatibility Numbers Limits Exponential.
Set Implicit Arguments. Unset Strict Implicit.
Import GRing.Theory Num.Theory Order.TTheory.
Local Open Scope ring_scope.

Section Positivity.
Variables (C : complex_numbers) (D : nat).
Notation operator := 'M[C]_D.+1.
Notation vector := 'cV[C]_D.+1.
Implicit Types (P Q X A B : operator) (x y z : vector) (a b c : C).

(* ---- The inner product ---- *)

Lemma inner_conj x y : (inner x y)^* = inner y x.
Proof. by rewrite rmorph_sum; apply: eq_bigr => i _; rewrite rmorphM conjCK mulrC. Qed.

Lemma inner_addr x y z : inner x (y + z) = inner x y + inner x z.
Proof. by rewrite -big_split; apply: eq_bigr => i _; rewrite mxE mulrDr. Qed.

Lemma inner_scaler c x y : inner x (c *: y) = c * inner x y.
Proof. by rewrite mulr_sumr; apply: eq_bigr => i _; rewrite mxE mulrCA. Qed.

Lemma inner_addl x y z : inner (x + y) z = inner x z + inner y z.
Proof. by rewrite -inner_conj inner_addr rmorphD !inner_conj. Qed.

Lemma inner_scalel c x y : inner (c *: x) y = c^* * inner x y.
Proof. by rewrite -inner_conj inner_scaler rmorphM inner_conj. Qed.

Lemma inner_zeror x : inner x 0 = 0.
Proof. by rewrite -(scale0r 0) inner_scaler mul0r. Qed.

Lemma inner_dag A x y : inner x (dag A *m y) = inner (A *m x) y.
Proof.
rewrite /inner; under eq_bigr do rewrite mxE mulr_sumr.
rewrite exchange_big; apply: eq_bigr => i _; rewrite mxE rmorph_sum mulr_suml.
by apply: eq_bigr => j _; rewrite mxE rmorphM mulrCA mulrA.
Qed.

Lemma inner_ge0 x : 0 <= inner x x.
Proof. by apply: sumr_ge0 => i _; rewrite mulrC mul_conjC_ge0. Qed.

Lemma inner_eq0 x : inner x x = 0 -> x = 0.
Proof.
move=> zero; apply/colP => i; apply/eqP; rewrite mxE -mul_conjC_eq0 mulrC; apply/eqP.
by apply: (psumr_eq0P _ zero) => // j _; rewrite mulrC mul_conjC_ge0.
Qed.

Lemma tends_inner (u v : nat -> operator) A B x : converges u A -> converges v B ->
  tends (fun K => inner (u K *m x) (v K *m x)) (inner (A *m x) (B *m x)).
Proof.
have image (w : nat -> operator) X i : converges w X ->
    tends (fun K => (w K *m x) i ord0) ((X *m x) i ord0).
  move=> wX; apply: (@tends_ext _ (fun K => \sum_j w K i j * x j ord0)) => [K|]; rewrite mxE //.
  by apply: tends_sum => j _; apply: tends_mul (tends_const _); apply: converges_entry.
by move=> uA vB; apply: tends_sum => i _; apply: tends_mul; [apply: tends_conj|]; apply: image.
Qed.

(* ---- Positive semidefinite matrices ---- *)

Lemma psd_one : positive_semidefinite (1 : operator).
Proof. by split=> [|x]; rewrite ?dag_one // mul1mx inner_ge0. Qed.

Lemma psd_scale c P : 0 <= c -> positive_semidefinite P -> positive_semidefinite (c *: P).
Proof.
move=> c_ge0 [hermitian form]; split=> [|x]; first by rewrite dag_scale geC0_conj // hermitian.
by rewrite -scalemxAl inner_scaler mulr_ge0.
Qed.

Lemma psd_zero : positive_semidefinite (0 : operator).
Proof. by rewrite -(scale0r 1); apply: psd_scale psd_one. Qed.

Lemma psd_add P Q :
  positive_semidefinite P -> positive_semidefinite Q -> positive_semidefinite (P + Q).
Proof.
move=> [P_hermitian P_form] [Q_hermitian Q_form].
split=> [|x]; first by rewrite dag_add P_hermitian Q_hermitian.
by rewrite mulmxDl inner_addr addr_ge0.
Qed.

Lemma psd_sum I (r : seq I) (p : pred I) (f : I -> operator) :
  (forall i, p i -> positive_semidefinite (f i)) -> positive_semidefinite (\sum_(i <- r | p i) f i).
Proof. exact: (big_ind _ psd_zero psd_add). Qed.

Lemma psd_sandwich X P : positive_semidefinite P -> positive_semidefinite (dag X * P * X).
Proof.
move=> [hermitian form]; split=> [|x]; first by rewrite !dag_mul dag_dag hermitian mulrA.
by rewrite -!mulmxE -!mulmxA inner_dag.
Qed.

Lemma psd_dag_mul X : positive_semidefinite (dag X * X).
Proof. by have := psd_sandwich X psd_one; rewrite mulr1. Qed.

Lemma hermitian_half X : dag X = X -> dag (exp (2%:R^-1 *: X)) = exp (2%:R^-1 *: X).
Proof. by move=> hermitian; rewrite dag_exp dag_scale_real ?rpredV ?realn // hermitian. Qed.

Lemma psd_exp X : dag X = X -> positive_semidefinite (exp X).
Proof. by move=> hermitian; rewrite -exp_halves -{1}hermitian_half //; apply: psd_dag_mul. Qed.

(* ---- The Cauchy-Schwarz inequality for the form of P ---- *)

Section Form.
Variable P : operator.
Hypothesis P_psd : positive_semidefinite P.
Notation form x y := (inner x (P *m y)).

Lemma form_conj x y : (form x y)^* = form y x.
Proof. by rewrite inner_conj -inner_dag P_psd.1. Qed.

Lemma form_on_line x y c :
  0 <= form x x - c * form x y - c^* * ((form x y)^* - c * form y y).
Proof.
have := P_psd.2 (x + (- c) *: y); rewrite inner_addl inner_scalel mulmxDr -scalemxAr.
by rewrite !inner_addr !inner_scaler rmorphN !mulNr form_conj.
Qed.

Lemma form_null x y : form y y = 0 -> form x y = 0.
Proof.
move=> null; case: (form x y =P 0) => // /eqP nonzero.
have := form_on_line x y ((form x x + 1) / form x y).
rewrite null mulr0 subr0 -rmorphM divfK // opprD addNKr subr_ge0.
have positive : 0 <= form x x + 1 by rewrite addr_ge0 ?ler01 ?P_psd.2.
by rewrite geC0_conj // => /(le_trans positive); rewrite ler0N1.
Qed.

Lemma form_quotient x y : `|form x y| ^+ 2 / form y y <= form x x.
Proof.
have [->|nonzero] := eqVneq (form y y) 0; first by rewrite invr0 mulr0 P_psd.2.
have := form_on_line x y ((form x y)^* / form y y).
by rewrite divfK // subrr mulr0 subr0 subr_ge0 mulrAC -normCKC.
Qed.

Lemma cauchy_schwarz x y : `|form x y| ^+ 2 <= form x x * form y y.
Proof.
have := P_psd.2 y; rewrite le0r => /orP[/eqP null|positive].
  by rewrite null (form_null x null) normr0 expr0n mulr0.
by rewrite -ler_pdivrMr // form_quotient.
Qed.
End Form.

(* ---- Rank-one parts ---- *)

Definition outer x : operator := \matrix_(i, j) (x i ord0 * (x j ord0)^*).

Lemma outer_apply x y : outer x *m y = inner x y *: x.
Proof.
apply/colP => i; rewrite !mxE mulr_suml; apply: eq_bigr => j _.
by rewrite mxE -mulrA mulrC.
Qed.

Lemma dag_outer x : dag (outer x) = outer x.
Proof. by apply/matrixP => i j; rewrite !mxE rmorphM conjCK mulrC. Qed.

Lemma trace_outer_mul x A : \tr (outer x * A) = inner x (A *m x).
Proof.
rewrite mxtrace_mulC; apply: eq_bigr => i _; rewrite !mxE mulr_sumr; apply: eq_bigr => j _.
by rewrite mxE [LHS]mulrA [LHS]mulrC.
Qed.

Lemma trace_outer x : \tr (outer x) = inner x x.
Proof. by rewrite -[outer x]mulr1 trace_outer_mul mul1mx. Qed.

(* One step of Cholesky's method: what is left kills y, and all that P kills. *)
Lemma peel P y : positive_semidefinite P ->
  let rest := P - (inner y (P *m y))^-1 *: outer (P *m y) in
  [/\ positive_semidefinite rest, rest *m y = 0 & forall x, P *m x = 0 -> rest *m x = 0].
Proof.
move=> P_psd rest; have [hermitian form] := P_psd.
have image x : rest *m x = P *m x - (inner y (P *m x) / inner y (P *m y)) *: (P *m y).
  by rewrite mulmxBl -scalemxAl outer_apply scalerA mulrC -inner_dag hermitian.
split=> [||x killed]; last by rewrite image killed inner_zeror mul0r scale0r subr0.
  split=> [|x]; first by rewrite dag_sub dag_scale geC0_conj ?invr_ge0 // hermitian dag_outer.
  rewrite image -scaleNr inner_addr inner_scaler mulNr subr_ge0 mulrAC.
  by rewrite -(form_conj P_psd x y) -normCKC form_quotient.
rewrite image; have [null|nonzero] := eqVneq (inner y (P *m y)) 0.
  by rewrite (inner_eq0 (form_null P_psd (P *m y) null)) scaler0 subr0.
by rewrite mulfV // scale1r subrr.
Qed.

Lemma rank_one_induction (property : operator -> Prop) : property 0 ->
  (forall c x Q, 0 <= c -> property Q -> property (c *: outer x + Q)) ->
  forall P, positive_semidefinite P -> property P.
Proof.
move=> base step; pose unit (j : 'I_D.+1) : vector := delta_mx j ord0.
suff peeled (columns : seq 'I_D.+1) P : positive_semidefinite P ->
    (forall j, j \notin columns -> P *m unit j = 0) -> property P.
  by move=> P /(peeled (enum 'I_D.+1)); apply=> j; rewrite mem_enum.
elim: columns P => [|k columns IH] P P_psd killed.
  suff -> : P = 0 by [].
  by apply/matrixP => i j; have := killed j isT; rewrite -colE => /colP /(_ i); rewrite !mxE.
have [rest_psd kills_k kills_more] := peel (unit k) P_psd.
rewrite -(subrK ((inner (unit k) (P *m unit k))^-1 *: outer (P *m unit k)) P) addrC.
apply: step; first by rewrite invr_ge0 P_psd.2.
apply: IH rest_psd _ => j outside; have [->|other] := eqVneq j k; first exact: kills_k.
by apply/kills_more/killed; rewrite inE negb_or other.
Qed.

(* ---- Traces ---- *)

Lemma trace_mul_ge0 P Q : positive_semidefinite P -> positive_semidefinite Q -> 0 <= \tr (P * Q).
Proof.
move=> P_psd [_ form]; move: P P_psd; apply: rank_one_induction => [|c x P c_ge0 IH].
  by rewrite mul0r mxtrace0.
by rewrite mulrDl mxtraceD -scalerAl mxtraceZ trace_outer_mul addr_ge0 ?mulr_ge0.
Qed.

Lemma psd_trace_ge0 P : positive_semidefinite P -> 0 <= \tr P.
Proof. by move/trace_mul_ge0/(_ psd_one); rewrite mulr1. Qed.

Lemma psd_trace_gt0 P : positive_semidefinite P -> P != 0 -> 0 < \tr P.
Proof.
move=> P_psd; rewrite lt0r psd_trace_ge0 // andbT; apply: contra_neq => traceless.
have diagonal i : inner (delta_mx i ord0) (P *m delta_mx i ord0) = P i i.
  rewrite -colE /inner (bigD1 i) //= big1 => [|j /negbTE other]; rewrite !mxE.
    by rewrite !eqxx rmorph1 mul1r addr0.
  by rewrite other rmorph0 mul0r.
apply/matrixP => i j; have : P j j = 0.
  by apply: (psumr_eq0P _ traceless) => // k _; rewrite -diagonal P_psd.2.
rewrite -diagonal => /(form_null P_psd (P *m delta_mx j ord0)) /inner_eq0.
by rewrite -colE => /colP /(_ i); rewrite !mxE.
Qed.

Lemma trace_mul_exp_gt0 P X : positive_semidefinite P -> P != 0 -> dag X = X -> 0 < \tr (P * exp X).
Proof.
move=> P_psd nonzero /hermitian_half; rewrite -(exp_halves X); move: (_ *: X) => Y hermitian.
rewrite mulrA mxtrace_mulC mulmxE mulrA; apply: psd_trace_gt0.
  by rewrite -{1}hermitian; apply: psd_sandwich.
apply: contra_neq nonzero => /(congr1 (fun Z => exp (- Y) * Z * exp (- Y))).
by rewrite mulr0 mul0r !mulrA exp_opp_mul mul1r -mulrA exp_mul_opp mulr1.
Qed.

Lemma trace_exp_gt0 X : dag X = X -> 0 < \tr (exp X).
Proof. by move/(trace_mul_exp_gt0 psd_one (oner_neq0 _)); rewrite mul1r. Qed.

(* ---- The operator norm ---- *)

Definition vector_norm x : C := sqrtC (inner x x).

Lemma vector_norm_ge0 x : 0 <= vector_norm x.
Proof. by rewrite sqrtC_ge0 inner_ge0. Qed.

Lemma vector_norm_square x : vector_norm x ^+ 2 = inner x x.
Proof. exact: sqrtCK. Qed.

Lemma inner_le_norms x y : `|inner x y| <= vector_norm x * vector_norm y.
Proof.
rewrite -ler_sqr ?nnegrE ?mulr_ge0 ?vector_norm_ge0 // exprMn !vector_norm_square.
by have := cauchy_schwarz psd_one x y; rewrite !mul1mx.
Qed.

Lemma vector_norm_add x y : vector_norm (x + y) <= vector_norm x + vector_norm y.
Proof.
rewrite -ler_sqr ?nnegrE ?addr_ge0 ?vector_norm_ge0 // vector_norm_square.
rewrite -(ger0_norm (inner_ge0 _)) expr2 mulrDl !mulrDr inner_addl !inner_addr.
by do 2!(apply: le_trans (ler_normD _ _) _; apply: lerD); apply: inner_le_norms.
Qed.

Lemma norm_at_mostP A c :
  norm_at_most A c <-> 0 <= c /\ forall x, vector_norm (A *m x) <= c * vector_norm x.
Proof.
have same x : 0 <= c -> (vector_norm (A *m x) <= c * vector_norm x) =
                        (inner (A *m x) (A *m x) <= c ^+ 2 * inner x x).
  move=> c_ge0; rewrite -ler_sqr ?nnegrE ?mulr_ge0 ?vector_norm_ge0 //.
  by rewrite exprMn !vector_norm_square.
by split=> -[c_ge0 bound]; split=> // x; [rewrite same | rewrite -same].
Qed.

Lemma norm_at_most_weaken A a b : norm_at_most A a -> a <= b -> norm_at_most A b.
Proof.
move=> /norm_at_mostP[a_ge0 bound] ab; apply/norm_at_mostP; split=> [|x]; first exact: le_trans ab.
by apply: le_trans (bound x) _; rewrite ler_wpM2r ?vector_norm_ge0.
Qed.

Lemma norm_at_most_unitary A : dag A * A = 1 -> norm_at_most A 1.
Proof.
move=> unitary; split=> [|x]; first exact: ler01.
by rewrite -inner_dag mulmxA mulmxE unitary mul1mx expr1n mul1r.
Qed.

Lemma norm_at_most_one : norm_at_most (1 : operator) 1.
Proof. by apply: norm_at_most_unitary; rewrite dag_one mulr1. Qed.

Lemma norm_at_most_zero c : 0 <= c -> norm_at_most (0 : operator) c.
Proof.
by move=> c_ge0; split=> // x; rewrite mul0mx inner_zeror mulr_ge0 ?exprn_ge0 ?inner_ge0.
Qed.

Lemma norm_at_most_scale c A a : norm_at_most A a -> norm_at_most (c *: A) (`|c| * a).
Proof.
move=> [a_ge0 bound]; split=> [|x]; first exact: mulr_ge0.
rewrite -scalemxAl inner_scalel inner_scaler mulrA -normCKC exprMn -[X in _ <= X]mulrA.
by rewrite ler_wpM2l ?exprn_ge0.
Qed.

Lemma norm_at_most_add A B a b :
  norm_at_most A a -> norm_at_most B b -> norm_at_most (A + B) (a + b).
Proof.
move=> /norm_at_mostP[a_ge0 A_bound] /norm_at_mostP[b_ge0 B_bound].
apply/norm_at_mostP; split=> [|x]; first exact: addr_ge0.
by rewrite mulmxDl mulrDl; apply: le_trans (vector_norm_add _ _) (lerD _ _).
Qed.

Lemma norm_at_most_mul A B a b :
  norm_at_most A a -> norm_at_most B b -> norm_at_most (A * B) (a * b).
Proof.
move=> /norm_at_mostP[a_ge0 A_bound] /norm_at_mostP[b_ge0 B_bound].
apply/norm_at_mostP; split=> [|x]; first exact: mulr_ge0.
by rewrite -mulmxE -mulmxA -mulrA; apply: le_trans (A_bound _) (ler_wpM2l _ _).
Qed.

Lemma norm_at_most_sum I (r : seq I) (p : pred I) (f : I -> operator) (bound : I -> C) :
  (forall i, p i -> norm_at_most (f i) (bound i)) ->
  norm_at_most (\sum_(i <- r | p i) f i) (\sum_(i <- r | p i) bound i).
Proof.
move=> each; elim/big_rec2: _ => [|i c A /each]; first exact: norm_at_most_zero.
exact: norm_at_most_add.
Qed.

Lemma norm_at_most_limit (u : nat -> operator) A c :
  converges u A -> (forall K, norm_at_most (u K) c) -> norm_at_most A c.
Proof.
move=> uA each; split=> [|x]; first exact: (each 0%N).1.
by apply: tends_at_most (tends_inner x uA uA) _ => K; apply: (each K).2.
Qed.

(* Hoelder's inequality. *)
Theorem trace_mul_bound P A c :
  positive_semidefinite P -> norm_at_most A c -> `|\tr (P * A)| <= c * \tr P.
Proof.
move=> P_psd /norm_at_mostP[c_ge0 bound]; move: P P_psd.
apply: rank_one_induction => [|a x P a_ge0 IH]; first by rewrite mul0r mxtrace0 normr0 mulr0.
rewrite mulrDl -scalerAl !mxtraceD !mxtraceZ trace_outer_mul trace_outer mulrDr.
apply: le_trans (ler_normD _ _) (lerD _ IH).
rewrite normrM (ger0_norm a_ge0) mulrCA ler_wpM2l // (le_trans (inner_le_norms _ _)) //.
by rewrite -vector_norm_square expr2 mulrCA ler_wpM2l ?vector_norm_ge0.
Qed.
End Positivity.
