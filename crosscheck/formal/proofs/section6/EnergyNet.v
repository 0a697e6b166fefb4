(* The net behind Lemma 6.4: a short list of linear forms in the couplings bounds the energy of
   every Gaussian state.

   By Wick's formula the energy is a form of degree p in the covariance matrix. It is linear in each
   of its p copies, so each copy in turn can be rounded to an integer matrix without loss. *)
From mathcomp Require Import all_ssreflect all_algebra ring.
From FermiGibbs Require Import Numbers Systems Gaussian.
From FermiGibbs Require Import Compatibility GaussianStates Wick IntegerGrid.
Set Implicit Arguments. Unset Strict Implicit.
Import GRing.Theory Num.Theory Order.TTheory.
Local Open Scope ring_scope.

(* (2p - 1)!! *)
Definition pairing_count (p : nat) : nat := \prod_(j < p) j.*2.+1.

(* With q = 2p and N = 2n. It is proved here as [energy_net g p]. *)
Definition energy_net_statement (C : complex_numbers) n D (g : majoranas C n D) (p : nat) :=
  let N := n.*2 in
  exists net : seq {ffun {set 'I_N} -> C},
  [/\ (size net <= 64 ^ (p * N ^ 2))%N,
      forall x, x \in net ->
        (forall A, x A \is Num.real) /\
        \sum_(A : {set 'I_N} | #|A| == p.*2) x A ^+ 2 <= (pairing_count p * (4 * N ^ 2) ^ p)%:R
    & forall (J : {set 'I_N} -> C) rho, (forall A, J A \is Num.real) -> gaussian g rho ->
      let H := 'i ^+ p *: \sum_(A : {set 'I_N} | #|A| == p.*2) J A *: \prod_(k <- enum A) g k in
      exists2 x, x \in net &
        `|\tr (rho * H)| ^+ 2 * (N ^ p)%:R <= (\sum_(A : {set 'I_N} | #|A| == p.*2) J A * x A) ^+ 2].

Lemma square_of_sum_le (C : complex_numbers) I (r : seq I) (P : pred I) (a : I -> C) :
  (forall i, a i \is Num.real) ->
  (\sum_(i <- r | P i) a i) ^+ 2 <= (\sum_(i <- r | P i) 1) * \sum_(i <- r | P i) a i ^+ 2.
Proof.
move=> a_real; rewrite -(@ler_pM2r _ 2%:R) ?ltr0n // !mulr_natr [X in _ <= X]mulr2n.
rewrite [X in _ <= X + _]mulrC expr2 !mulr_suml -sumrMnl -big_split; apply: ler_sum => i _ /=.
rewrite !mulr_sumr -sumrMnl -big_split; apply: ler_sum => j _ /=.
by rewrite mulr1 mul1r real_leif_mean_square_scaled.
Qed.

Section Expansion.
Variables (C : complex_numbers) (T : finType).
Notation vector := {ffun {set T} -> C}.
Implicit Types (A B : {set T}) (e : T * T) (X : T * T -> C) (J : {set T} -> C) (w x : vector).

Lemma enum_without A k : enum (A :\ k) = rem k (enum A).
Proof.
rewrite rem_filter ?enum_uniq // /enum_mem -filter_predI.
by apply: eq_filter => l; rewrite /= !inE.
Qed.

(* e is the first site of A and another. *)
Definition leading_pair A e := if enum A is k :: s then (e.1 == k) && (e.2 \in s) else false.
Definition pair_sign A e : C := (-1) ^+ index e.2 (behead (enum A)).
Definition less_pair A e := A :\ e.1 :\ e.2.

(* One step of Wick's formula, with the matrix X for the first pair and w for the other sites. *)
Definition wick_step X w : vector :=
  [ffun A => \sum_(e | leading_pair A e) pair_sign A e * X e * w (less_pair A e)].

Lemma sum_leading_pairs A k s (F : T * T -> C) : enum A = k :: s ->
  \sum_(e | leading_pair A e) F e = \sum_(l <- s) F (k, l).
Proof.
move=> is_A; have := enum_uniq (mem A); rewrite /leading_pair is_A => /andP[_ uniq_s].
transitivity (\sum_(j | j == k) \sum_(l | l \in s) F (j, l)).
  by rewrite pair_big; apply: eq_bigr => -[].
by rewrite big_pred1_eq [RHS]big_uniq.
Qed.

Lemma leading_pair_inside A e : leading_pair A e -> (e.1 \in A) && (e.2 \in A :\ e.1).
Proof.
rewrite /leading_pair -(mem_enum (mem A)) -(mem_enum (mem (A :\ e.1))) enum_without.
by case: (enum A) => // k s /andP[/eqP -> in_s]; rewrite mem_head /= eqxx.
Qed.

Lemma wick_step_real X w A : (forall e, X e \is Num.real) -> (forall B, w B \is Num.real) ->
  wick_step X w A \is Num.real.
Proof.
by move=> X_real w_real; rewrite ffunE; apply: rpred_sum => e _; rewrite rpredM // rpredMsign.
Qed.

(* ---- The length of the coefficient vector ---- *)

Lemma sum_without_site q k (f : {set T} -> C) : (forall B, 0 <= f B) ->
  \sum_(A : {set T} | (#|A| == q.+1) && (k \in A)) f (A :\ k) <= \sum_(B : {set T} | #|B| == q) f B.
Proof.
move=> f_ge0; rewrite (reindex_onto (fun B => k |: B) (fun A => A :\ k)) /=; last first.
  by move=> A /andP[_ /setD1K].
rewrite big_mkcond [X in _ <= X]big_mkcond; apply: ler_sum => B _.
case: ifP => [/andP[/andP[size_B _] /eqP same]|_]; last by case: ifP.
by move: size_B; rewrite (cardsD1 k) setU11 same add1n eqSS => ->.
Qed.

Lemma sum_without_pair q e (f : {set T} -> C) : (forall B, 0 <= f B) ->
  \sum_(A : {set T} | (#|A| == q.+2) && leading_pair A e) f (less_pair A e) <=
  \sum_(B : {set T} | #|B| == q) f B.
Proof.
move=> f_ge0; apply: le_trans (sum_without_site q e.2 f_ge0); rewrite [X in _ <= X]big_mkcondr /=.
apply: le_trans (sum_without_site q.+1 e.1 _); last by move=> B; case: ifP.
rewrite !big_mkcondr; apply: ler_sum => A _ /=.
by case: ifP => [/leading_pair_inside /andP[-> ->] //|_]; do 2?case: ifP.
Qed.

Lemma wick_step_length q X w : (forall e, X e \is Num.real) -> (forall B, w B \is Num.real) ->
  \sum_(A : {set T} | #|A| == q.+2) wick_step X w A ^+ 2 <=
  q.+1%:R * ((\sum_e X e ^+ 2) * \sum_(B : {set T} | #|B| == q) w B ^+ 2).
Proof.
move=> X_real w_real.
have each A : #|A| == q.+2 ->
    wick_step X w A ^+ 2 <= q.+1%:R * \sum_(e | leading_pair A e) X e ^+ 2 * w (less_pair A e) ^+ 2.
  rewrite cardE ffunE; case is_A: (enum A) => [|k s] // /eqP[size_s].
  apply: le_trans (square_of_sum_le _ _ _) _ => [e|]; first by rewrite rpredM // rpredMsign.
  rewrite (sum_leading_pairs (fun=> 1) is_A) -size_s -sum1_size natr_sum.
  by under [X in _ * X <= _]eq_bigr do rewrite !exprMn sqrr_sign mul1r.
apply: le_trans (ler_sum _ each) _; rewrite -mulr_sumr ler_wpM2l ?ler0n //.
rewrite (exchange_big_dep predT) //= mulr_suml; apply: ler_sum => e _.
rewrite -mulr_sumr ler_wpM2l -?realEsqr //.
by apply: (@sum_without_pair q e (fun B => w B ^+ 2)) => B; rewrite -realEsqr.
Qed.

(* ---- The net ---- *)

Definition pair_grid : seq {ffun T * T -> C} := integer_grid C _.

Fixpoint wick_net (p : nat) : seq vector :=
  if p is r.+1 then [seq wick_step (z : {ffun T * T -> C}) x | z <- pair_grid, x <- wick_net r]
  else [:: [ffun=> 1]].

Lemma wick_net_size p : (size (wick_net p) <= 64 ^ (p * #|T| ^ 2))%N.
Proof.
elim: p => // p IH; rewrite mulSn expnD [wick_net _]/= size_allpairs leq_mul //.
by apply: leq_trans (integer_grid_size _ _) _; rewrite card_prod mulnn.
Qed.

Lemma wick_net_short p x : x \in wick_net p ->
  (forall A, x A \is Num.real) /\
  \sum_(A : {set T} | #|A| == p.*2) x A ^+ 2 <= (pairing_count p * (4 * #|T| ^ 2) ^ p)%:R.
Proof.
elim: p x => [x|p IH _ /allpairsP[[z x] [/= /integer_grid_short[z_real z_short] /IH[x_real x_short] ->]]].
  rewrite inE => /eqP ->; split=> [A|]; first by rewrite ffunE rpred1.
  rewrite (big_pred1 set0) => [|A]; last exact: cards_eq0.
  by rewrite ffunE expr1n /pairing_count big_ord0.
split=> [A|]; first exact: wick_step_real.
apply: le_trans (wick_step_length p.*2 z_real x_real) _.
rewrite card_prod mulnn in z_short; rewrite /pairing_count big_ord_recr /= -/(pairing_count p).
rewrite (expnS _ p) (mulnC (pairing_count p)) -mulnA (mulnCA (pairing_count p)) natrM.
rewrite ler_wpM2l ?ler0n // natrM.
by apply: ler_pM z_short x_short; apply: sumr_ge0 => ? _; rewrite -realEsqr.
Qed.

Lemma linear_in_matrix J X w : \sum_A J A * wick_step X w A =
  \sum_e (\sum_(A | leading_pair A e) J A * pair_sign A e * w (less_pair A e)) * X e.
Proof.
under eq_bigr do rewrite ffunE mulr_sumr.
rewrite (exchange_big_dep predT) //=; apply: eq_bigr => e _; rewrite mulr_suml.
by apply: eq_bigr => A _; rewrite !mulrA mulrAC.
Qed.

Lemma linear_in_rest J X w : \sum_A J A * wick_step X w A =
  \sum_B (\sum_A \sum_(e | leading_pair A e && (less_pair A e == B)) J A * pair_sign A e * X e) * w B.
Proof.
under [RHS]eq_bigr do rewrite mulr_suml.
rewrite [RHS]exchange_big; apply: eq_bigr => A _.
rewrite ffunE mulr_sumr (partition_big (less_pair A) predT) //=; apply: eq_bigr => B _.
by rewrite mulr_suml; apply: eq_bigr => e /andP[_ /eqP ->]; rewrite !mulrA.
Qed.

(* The Pfaffians of X, on the sets of 2p sites. *)
Definition pfaffians X (p : nat) : vector := iter p (wick_step X) [ffun=> 1].

Lemma wick_net_dominates X p J :
  (forall e, X e \is Num.real) -> \sum_e X e ^+ 2 <= (#|T| ^ 2)%:R -> (forall A, J A \is Num.real) ->
  exists2 x, x \in wick_net p & `|\sum_A J A * pfaffians X p A| <= `|\sum_A J A * x A|.
Proof.
move=> X_real; rewrite -mulnn -card_prod => X_short; elim: p J => [|p IH] J J_real.
  by exists [ffun=> 1]; rewrite ?mem_head.
have signed A e : J A * pair_sign A e \is Num.real by rewrite mulrC rpredMsign.
have [x x_in rest_rounded] : exists2 x, x \in wick_net p &
    `|\sum_A J A * pfaffians X p.+1 A| <= `|\sum_A J A * wick_step X x A|.
  have [B|x x_in above] := IH (fun B =>
    \sum_A \sum_(e | leading_pair A e && (less_pair A e == B)) J A * pair_sign A e * X e).
    by do 2!apply: rpred_sum => ? _; apply: rpredM.
  by exists x; rewrite // /pfaffians iterS !linear_in_rest.
have [x_real _] := wick_net_short x_in.
have [e|z z_in above] := integer_grid_dominates
  (d := fun e => \sum_(A | leading_pair A e) J A * pair_sign A e * x (less_pair A e)) _ X_real X_short.
  by apply: rpred_sum => A _; apply: rpredM.
exists (wick_step z x); first by apply/allpairsP; exists (z, x).
by apply: le_trans rest_rounded _; rewrite !linear_in_matrix.
Qed.
End Expansion.

Section Energy.
Variables (C : complex_numbers) (n D : nat) (g : majoranas C n D).
Notation site := 'I_n.*2.

(* Wick's formula in full, with the covariance matrix scaled by r. *)
Theorem gaussian_pfaffians rho (r : C) p (A : {set site}) : gaussian g rho -> #|A| = p.*2 ->
  pfaffians (fun e => r * covariance g rho e.1 e.2) p A =
  (r * 'i) ^+ p * \tr (rho * \prod_(k <- enum A) g k).
Proof.
move=> is_gaussian; rewrite cardE; elim: p A => [A /size0nil ->|p IH A].
  by rewrite ffunE big_nil mulr1 mul1r (gaussian_is_state is_gaussian).2.
have := enum_uniq (mem A); case is_A: (enum A) => [|k s] // /andP[fresh uniq_s] [size_s].
rewrite wick_formula ?size_s /= ?odd_double // ffunE (sum_leading_pairs _ is_A) mulr_sumr.
apply: eq_big_seq => l in_s; have rest : enum (less_pair A (k, l)) = rem l s.
  by rewrite !enum_without is_A /= eqxx.
rewrite IH rest ?size_rem ?size_s // /pair_sign is_A /covariance /= ifN; last first.
  by apply: contraNneq fresh => ->.
rewrite -scalerAr mxtraceZ exprS; move: (\tr _) (\tr _) => a b.
by move: ((-1) ^+ _) (_ ^+ p) => sign power; ring.
Qed.

Theorem energy_net p : energy_net_statement g p.
Proof.
exists (wick_net C _ p); split=> [|x /wick_net_short|J rho J_real is_gaussian H].
- by apply: leq_trans (wick_net_size _ _ _) _; rewrite card_ord.
- by rewrite card_ord.
have [psd trace_1] := gaussian_is_state is_gaussian.
pose r : C := sqrtC n.*2%:R; have r_ge0 : 0 <= r by rewrite sqrtC_ge0 ler0n.
pose J' (A : {set site}) := if #|A| == p.*2 then J A else 0.
have on_sets (y : {set site} -> C) :
    \sum_A J' A * y A = \sum_(A : {set site} | #|A| == p.*2) J A * y A.
  by rewrite [RHS]big_mkcond; apply: eq_bigr => A _; rewrite /J'; case: ifP; rewrite ?mul0r.
have [e||A|x x_in] := @wick_net_dominates C _ (fun e => r * covariance g rho e.1 e.2) p J'.
- by rewrite rpredM ?(ger0_real r_ge0) // (covariance_real _ _ _ psd.1).
- under eq_bigr do rewrite exprMn sqrtCK.
  rewrite -mulr_sumr card_ord -mulnn natrM ler_wpM2l ?ler0n //.
  rewrite -(pair_bigA _ (fun k l => covariance g rho k l ^+ 2)) /=.
  apply: le_trans (ler_sum _ (fun k _ => covariance_row_bound g k psd trace_1)) _.
  by rewrite sumr_const card_ord.
- by rewrite /J'; case: ifP; rewrite ?rpred0.
rewrite !on_sets (_ : \sum_(A | _) _ = r ^+ p * \tr (rho * H)) => [above|]; last first.
  rewrite /H -scalerAr mxtraceZ mulrA -exprMn [X in \tr X]mulr_sumr raddf_sum mulr_sumr.
  apply: eq_bigr => A /eqP size_A /=.
  by rewrite gaussian_pfaffians // -scalerAr mxtraceZ mulrCA.
exists x => //; have [x_real _] := wick_net_short x_in.
rewrite -[X in _ <= X]real_normK; last by apply: rpred_sum => A _; apply: rpredM.
apply: le_trans (ler_pM (normr_ge0 _) (normr_ge0 _) above above).
by rewrite -expr2 normrM normrX (ger0_norm r_ge0) exprMn exprAC sqrtCK natrX mulrC.
Qed.
End Energy.
