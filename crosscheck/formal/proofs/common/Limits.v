(* The adjoint, the entry norm, and limits of numbers and of matrices.

   A sequence of matrices converges exactly when each entry does, so the rules for limits of
   matrices follow from those for numbers. *)
From mathcomp Require Import all_ssreflect all_algebra.
From FermiGibbs Require Import Compatibility Numbers.
Set Implicit Arguments. Unset Strict Implicit.
Import GRing.Theory Num.Theory Order.TTheory.
Local Open Scope ring_scope.

Section Numbers.
Variable C : numClosedFieldType.
Implicit Types (u v : nat -> C) (x y c eps : C).

Lemma small_multiple c eps : 0 <= c -> 0 < eps -> exists2 e, 0 < e & c * e <= eps.
Proof.
move=> c_ge0 eps_gt0; have c1_gt0 : 0 < c + 1 by rewrite ltr_wpDl ?ltr01.
exists (eps / (c + 1)); first by rewrite divr_gt0.
by rewrite mulrA ler_pdivrMr // mulrC ler_pM2l // lerDl ler01.
Qed.

Lemma below_every_eps x : 0 <= x -> (forall eps, 0 < eps -> x <= eps) -> x = 0.
Proof.
rewrite le0r => /orP[/eqP //|x_gt0] /(_ (x / 2%:R)).
by rewrite divr_gt0 ?ltr0n // ler_pMr // invf_ge1 ?ltr0n // lern1 => /(_ isT).
Qed.

Lemma tends_const x : tends (fun=> x) x.
Proof. by move=> eps /ltW eps_ge0; exists 0%N => K _; rewrite subrr normr0. Qed.

(* The error of w is eventually at most a fixed multiple of the error of u. *)
Lemma tends_dominated K1 c u x w y : 0 <= c -> tends u x ->
  (forall K, (K1 <= K)%N -> `|w K - y| <= c * `|u K - x|) -> tends w y.
Proof.
move=> c_ge0 ux bound eps /(small_multiple c_ge0) [e /ux [K0 close] small].
exists (maxn K0 K1) => K; rewrite geq_max => /andP[/close near /bound /le_trans]; apply.
by apply: le_trans small; apply: ler_wpM2l.
Qed.

Lemma tends_eventually K1 u v x : (forall K, (K1 <= K)%N -> u K = v K) -> tends u x -> tends v x.
Proof.
by move=> same ux; apply: (tends_dominated (K1 := K1) ler01 ux) => K /same ->; rewrite mul1r.
Qed.

Lemma tends_ext u v x : (forall K, u K = v K) -> tends u x -> tends v x.
Proof. by move=> same; apply: (@tends_eventually 0). Qed.

Lemma tends_add u v x y : tends u x -> tends v y -> tends (fun K => u K + v K) (x + y).
Proof.
move=> ux vy eps /(small_multiple (ler0n _ 2)) [e e_gt0 small].
have [[K0 u_close] [K1 v_close]] := (ux _ e_gt0, vy _ e_gt0).
exists (maxn K0 K1) => K; rewrite geq_max => /andP[/u_close u_near /v_close v_near].
rewrite opprD addrACA; apply: le_trans (ler_normD _ _) (le_trans _ small).
by rewrite mulr_natl mulr2n lerD.
Qed.

Lemma tends_scale c u x : tends u x -> tends (fun K => c * u K) (c * x).
Proof.
by move=> ux; apply: (tends_dominated (K1 := 0) (normr_ge0 c) ux) => K _; rewrite -mulrBr normrM.
Qed.

Lemma tends_opp u x : tends u x -> tends (fun K => - u K) (- x).
Proof. by move/(tends_scale (-1)); rewrite mulN1r; apply: tends_ext => K; rewrite mulN1r. Qed.

Lemma tends_sub u v x y : tends u x -> tends v y -> tends (fun K => u K - v K) (x - y).
Proof. by move=> ux /tends_opp; apply: tends_add. Qed.

Lemma tends_mul u v x y : tends u x -> tends v y -> tends (fun K => u K * v K) (x * y).
Proof.
move=> ux vy; have [K1 close] := ux _ ltr01.
have error : tends (fun K => u K * (v K - y)) 0.
  apply: (tends_dominated (K1 := K1) (addr_ge0 ler01 (normr_ge0 x)) vy) => K /close near.
  rewrite subr0 normrM ler_wpM2r // -(subrK x (u K)).
  by apply: le_trans (ler_normD _ _) _; rewrite lerD2r.
rewrite mulrC -[y * x]add0r; apply: tends_ext (tends_add error (tends_scale y ux)) => K.
by rewrite mulrBr (mulrC y) subrK.
Qed.

Lemma tends_conj u x : tends u x -> tends (fun K => (u K)^*) x^*.
Proof. by move=> ux eps /ux [K0 close]; exists K0 => K /close; rewrite -rmorphB norm_conjC. Qed.

Lemma tends_norm u x : tends u x -> tends (fun K => `|u K|) `|x|.
Proof.
by move=> ux eps /ux [K0 close]; exists K0 => K /close; apply: le_trans (ler_dist_dist _ _).
Qed.

Lemma tends_sum I (r : seq I) (P : pred I) (u : I -> nat -> C) (x : I -> C) :
  (forall i, P i -> tends (u i) (x i)) ->
  tends (fun K => \sum_(i <- r | P i) u i K) (\sum_(i <- r | P i) x i).
Proof.
move=> each; elim: r => [|i r IH].
  by rewrite big_nil; apply: tends_ext (tends_const 0) => K; rewrite big_nil.
rewrite big_cons; case Pi: (P i); last by apply: tends_ext IH => K; rewrite big_cons Pi.
by apply: tends_ext (tends_add (each i Pi) IH) => K; rewrite big_cons Pi.
Qed.

Lemma tends_unique u x y : tends u x -> tends u y -> x = y.
Proof.
move=> ux uy; apply/subr0_eq/normr0_eq0/below_every_eps => // eps.
by case/(tends_sub ux uy) => K /(_ K (leqnn K)); rewrite subrr sub0r normrN.
Qed.

(* A number is nonnegative when it equals its own size, and that passes to the limit. *)
Lemma tends_le_eventually K1 u v x y :
  tends u x -> tends v y -> (forall K, (K1 <= K)%N -> u K <= v K) -> x <= y.
Proof.
move=> ux vy below; have gap := tends_sub vy ux.
rewrite -subr_ge0 (@tends_unique _ _ `|y - x| gap) //.
apply: (tends_eventually (K1 := K1)) (tends_norm gap) => K /below.
by rewrite -subr_ge0 => /ger0_norm.
Qed.

Lemma tends_le u v x y : tends u x -> tends v y -> (forall K, u K <= v K) -> x <= y.
Proof. by move=> ux vy below; apply: (tends_le_eventually (K1 := 0) ux vy). Qed.

Lemma tends_at_most u x c : tends u x -> (forall K, u K <= c) -> x <= c.
Proof. by move=> ux; apply: tends_le ux (tends_const c). Qed.

Lemma tends_cauchy u x : tends u x -> cauchy u.
Proof.
move=> ux eps /(small_multiple (ler0n _ 2)) [e /ux [K0 close] small]; exists K0 => K late.
apply: le_trans (ler_distD x _ _) (le_trans _ small).
by rewrite mulr_natl mulr2n (distrC x) lerD ?close.
Qed.
End Numbers.

Section Completeness.
Variable C : complex_numbers.
Implicit Types (u : nat -> C) (x c eps : C).

Lemma lim_eq u x : tends u x -> lim u = x.
Proof. by move=> ux; apply: tends_unique (complete (tends_cauchy ux)) ux. Qed.

Lemma halving_gets_small c eps : 0 <= c -> 0 < eps ->
  exists K0, forall K, (K0 <= K)%N -> c / 2%:R ^+ K <= eps.
Proof.
move=> c_ge0 eps_gt0; have [n large] := archimedean (divr_ge0 c_ge0 (ltW eps_gt0)).
exists n => K late; rewrite ler_pdivrMr ?exprn_gt0 ?ltr0n // -ler_pdivrMl // mulrC.
by rewrite (le_trans large) // -natrX ler_nat (leq_trans late) // ltnW // ltn_expl.
Qed.

Lemma tends_halving : tends (fun K => 2%:R ^- K : C) 0.
Proof.
move=> eps /(halving_gets_small ler01) [K0 small]; exists K0 => K /small.
by rewrite mul1r subr0 normfV normrX normr_nat.
Qed.

Lemma halving_series_tends c u : (forall k, `|u k| <= c / 2%:R ^+ k) ->
  tends (fun K => \sum_(k < K) u k) (lim (fun K => \sum_(k < K) u k)).
Proof.
move=> bound; have c_ge0 : 0 <= c by have := le_trans (normr_ge0 _) (bound 0%N); rewrite divr1.
pose tail K := c * 2%:R / 2%:R ^+ K.
have tailS K : tail K = c / 2%:R ^+ K + tail K.+1.
  by rewrite /tail exprS invfM mulrA mulfK ?pnatr_eq0 // mulr_natr mulrDl.
have gap K m : `|\sum_(k < m + K) u k - \sum_(k < K) u k| + tail (m + K)%N <= tail K.
  elim: m => [|m]; first by rewrite subrr normr0 add0r.
  apply: le_trans; rewrite addSn big_ord_recr /= (tailS (m + K)%N) addrA lerD2r addrAC.
  by apply: le_trans (ler_normD _ _) _; rewrite lerD2l.
apply: complete => eps /(halving_gets_small (mulr_ge0 c_ge0 (ler0n _ 2))) [K0 small].
exists K0 => K /subnK <-; apply: le_trans (le_trans (gap K0 (K - K0)%N) (small _ _)) => //.
by rewrite lerDl divr_ge0 ?mulr_ge0 ?exprn_ge0 ?ler0n.
Qed.
End Completeness.

Section Matrices.
Variables (C : complex_numbers) (D : nat).
Notation operator := 'M[C]_D.+1.
Implicit Types (X Y : operator) (u v : nat -> operator) (c : C).

(* ---- The adjoint ---- *)

Lemma dag_dag X : dag (dag X) = X.
Proof. by apply/matrixP => i j; rewrite !mxE conjCK. Qed.

Lemma dag_add X Y : dag (X + Y) = dag X + dag Y.
Proof. by apply/matrixP => i j; rewrite !mxE rmorphD. Qed.

Lemma dag_opp X : dag (- X) = - dag X.
Proof. by apply/matrixP => i j; rewrite !mxE rmorphN. Qed.

Lemma dag_sub X Y : dag (X - Y) = dag X - dag Y.
Proof. by rewrite dag_add dag_opp. Qed.

Lemma dag_scale c X : dag (c *: X) = c^* *: dag X.
Proof. by apply/matrixP => i j; rewrite !mxE rmorphM. Qed.

Lemma dag_scale_real c X : c \is Num.real -> dag (c *: X) = c *: dag X.
Proof. by move=> c_real; rewrite dag_scale conj_Creal. Qed.

Lemma dag_zero : dag (0 : operator) = 0.
Proof. by apply/matrixP => i j; rewrite !mxE rmorph0. Qed.

Lemma dag_one : dag (1 : operator) = 1.
Proof. by apply/matrixP => i j; rewrite !mxE rmorph_nat eq_sym. Qed.

Lemma dag_mul X Y : dag (X * Y) = dag Y * dag X.
Proof.
apply/matrixP => i j; rewrite !mxE rmorph_sum; apply: eq_bigr => k _.
by rewrite !mxE rmorphM mulrC.
Qed.

Lemma dag_power X k : dag (X ^+ k) = dag X ^+ k.
Proof. by elim: k => [|k IH]; rewrite ?dag_one // exprS dag_mul IH exprSr. Qed.

Lemma dag_sum I (r : seq I) (P : pred I) (f : I -> operator) :
  dag (\sum_(i <- r | P i) f i) = \sum_(i <- r | P i) dag (f i).
Proof. exact: (big_morph _ dag_add dag_zero). Qed.

Lemma trace_dag X : \tr (dag X) = (\tr X)^*.
Proof. by rewrite rmorph_sum; apply: eq_bigr => i _; rewrite mxE. Qed.

(* ---- The entry norm ---- *)

Lemma entry_norm_ge0 X : 0 <= entry_norm X.
Proof. by do 2!apply: sumr_ge0 => ? _. Qed.

Lemma row_le_entry_norm X i : \sum_j `|X i j| <= entry_norm X.
Proof.
by rewrite /entry_norm [X in _ <= X](bigD1 i) //= lerDl; do 2!apply: sumr_ge0 => ? _.
Qed.

Lemma entry_le_entry_norm X i j : `|X i j| <= entry_norm X.
Proof. by apply: le_trans (row_le_entry_norm X i); rewrite (bigD1 j) //= lerDl sumr_ge0. Qed.

Lemma entry_norm_add X Y : entry_norm (X + Y) <= entry_norm X + entry_norm Y.
Proof. by do 2!(rewrite -big_split; apply: ler_sum => ? _ /=); rewrite mxE ler_normD. Qed.

Lemma entry_norm_scale c X : entry_norm (c *: X) = `|c| * entry_norm X.
Proof. by do 2!(rewrite mulr_sumr; apply: eq_bigr => ? _); rewrite mxE normrM. Qed.

Lemma entry_norm_zero : entry_norm (0 : operator) = 0.
Proof. by rewrite -(scale0r 0) entry_norm_scale normr0 mul0r. Qed.

Lemma entry_norm_mul X Y : entry_norm (X * Y) <= entry_norm X * entry_norm Y.
Proof.
rewrite {1 2}/entry_norm mulr_suml; apply: ler_sum => i _.
apply: (@le_trans _ _ (\sum_j \sum_k `|X i k| * `|Y k j|)).
  apply: ler_sum => j _; rewrite mxE; apply: le_trans (ler_norm_sum _ _ _) _.
  by apply: ler_sum => k _; rewrite normrM.
rewrite exchange_big mulr_suml; apply: ler_sum => k _.
by rewrite -mulr_sumr ler_wpM2l // row_le_entry_norm.
Qed.

Lemma entry_norm_sum I (r : seq I) (P : pred I) (f : I -> operator) :
  entry_norm (\sum_(i <- r | P i) f i) <= \sum_(i <- r | P i) entry_norm (f i).
Proof.
elim/big_rec2: _ => [|i x Y _ IH]; first by rewrite entry_norm_zero.
by apply: le_trans (entry_norm_add _ _) _; rewrite lerD2l.
Qed.

(* ---- Limits ---- *)

Lemma converges_entry u X i j : converges u X -> tends (fun K => u K i j) (X i j).
Proof.
move=> uX eps /uX [K0 close]; exists K0 => K /close; apply: le_trans.
by have := entry_le_entry_norm (u K - X) i j; rewrite !mxE.
Qed.

(* The error is at most a sequence of numbers that tends to zero. *)
Lemma converges_dominated (error : nat -> C) u X :
  tends error 0 -> (forall K, entry_norm (u K - X) <= error K) -> converges u X.
Proof.
move=> vanishes bound eps /vanishes [K0 small]; exists K0 => K /small.
by rewrite subr0 ger0_norm; [apply: le_trans | apply: le_trans (entry_norm_ge0 _) (bound K)].
Qed.

Lemma converges_by_entries u X : (forall i j, tends (fun K => u K i j) (X i j)) -> converges u X.
Proof.
move=> each; apply: (@converges_dominated (fun K => entry_norm (u K - X))) => //.
rewrite -entry_norm_zero -(subrr X); apply: tends_sum => i _; apply: tends_sum => j _.
apply: tends_norm; rewrite !mxE.
by apply: tends_ext (tends_sub (each i j) (tends_const _)) => K; rewrite !mxE.
Qed.

Lemma converges_const X : converges (fun=> X) X.
Proof. by apply: converges_by_entries => i j; apply: tends_const. Qed.

Lemma converges_eventually K1 u v X :
  (forall K, (K1 <= K)%N -> u K = v K) -> converges u X -> converges v X.
Proof.
move=> same uX eps /uX [K0 close]; exists (maxn K0 K1) => K.
by rewrite geq_max => /andP[/close near /same <-].
Qed.

Lemma converges_ext u v X : (forall K, u K = v K) -> converges u X -> converges v X.
Proof. by move=> same; apply: (@converges_eventually 0). Qed.

Lemma converges_shift u X : converges u X -> converges (fun K => u K.+1) X.
Proof. by move=> uX eps /uX [K0 close]; exists K0 => K /leqW /close. Qed.

Lemma converges_unique u X Y : converges u X -> converges u Y -> X = Y.
Proof.
move=> uX uY; apply/matrixP => i j.
exact: tends_unique (converges_entry i j uX) (converges_entry i j uY).
Qed.

Lemma limit_eq u X : converges u X -> limit u = X.
Proof. by move=> uX; apply/matrixP => i j; rewrite mxE; apply/lim_eq/converges_entry. Qed.

Lemma converges_add u v X Y :
  converges u X -> converges v Y -> converges (fun K => u K + v K) (X + Y).
Proof.
move=> uX vY; apply: converges_by_entries => i j; rewrite mxE.
apply: tends_ext (tends_add (converges_entry i j uX) (converges_entry i j vY)) => K.
by rewrite mxE.
Qed.

Lemma converges_scale_by (a : nat -> C) c u X :
  tends a c -> converges u X -> converges (fun K => a K *: u K) (c *: X).
Proof.
move=> ac uX; apply: converges_by_entries => i j; rewrite mxE.
by apply: tends_ext (tends_mul ac (converges_entry i j uX)) => K; rewrite mxE.
Qed.

Lemma converges_scale c u X : converges u X -> converges (fun K => c *: u K) (c *: X).
Proof. exact: converges_scale_by (tends_const c). Qed.

Lemma converges_sub u v X Y :
  converges u X -> converges v Y -> converges (fun K => u K - v K) (X - Y).
Proof.
move=> uX /(converges_scale (-1)) /(converges_add uX); rewrite scaleN1r.
by apply: converges_ext => K; rewrite scaleN1r.
Qed.

Lemma converges_mul u v X Y :
  converges u X -> converges v Y -> converges (fun K => u K * v K) (X * Y).
Proof.
move=> uX vY; apply: converges_by_entries => i j; rewrite mxE.
apply: (@tends_ext _ (fun K => \sum_k u K i k * v K k j)) => [K|]; first by rewrite mxE.
by apply: tends_sum => k _; apply: tends_mul; apply: converges_entry.
Qed.

Lemma converges_dag u X : converges u X -> converges (fun K => dag (u K)) (dag X).
Proof.
move=> uX; apply: converges_by_entries => i j; rewrite mxE.
by apply: tends_ext (tends_conj (converges_entry j i uX)) => K; rewrite mxE.
Qed.

Lemma converges_sum I (r : seq I) (P : pred I) (u : I -> nat -> operator) (X : I -> operator) :
  (forall i, P i -> converges (u i) (X i)) ->
  converges (fun K => \sum_(i <- r | P i) u i K) (\sum_(i <- r | P i) X i).
Proof.
move=> each; apply: converges_by_entries => i j; rewrite summxE.
apply: (@tends_ext _ (fun K => \sum_(k <- r | P k) u k K i j)) => [K|]; first by rewrite summxE.
by apply: tends_sum => k /each; apply: converges_entry.
Qed.

Lemma converges_trace u X : converges u X -> tends (fun K => \tr (u K)) (\tr X).
Proof. by move=> uX; apply: tends_sum => i _; apply: converges_entry. Qed.

Lemma halving_series_converges c u : (forall k, entry_norm (u k) <= c / 2%:R ^+ k) ->
  converges (fun K => \sum_(k < K) u k) (limit (fun K => \sum_(k < K) u k)).
Proof.
move=> bound; apply: converges_by_entries => i j; rewrite mxE; apply: complete.
have sums := halving_series_tends (fun k => le_trans (entry_le_entry_norm (u k) i j) (bound k)).
by apply: tends_cauchy (tends_ext _ sums) => K; rewrite summxE.
Qed.
End Matrices.
