(* The range of the exact sampler: beta L <= 1/(14 R d) meets the criterion, with kappa = 1 - 1/R.

   As e <= 49/18, beta J R is at most c = 7/18. Then u_t <= c^t / (2 R t), and the sum of c^t / t is
   below 1/2. So the u_t sum to at most 1 + 1/(4R), and W is at most 1 / (1 - 1/(2R)). *)
From mathcomp Require Import all_ssreflect all_algebra ring.
From FermiGibbs Require Import Compatibility Numbers Programs Systems ExactPrograms ExactSampler.
From FermiGibbs Require Import Taylor ExactWords.
Set Implicit Arguments. Unset Strict Implicit.
Import GRing.Theory Num.Theory Order.TTheory.
Local Open Scope ring_scope.

Section Series.
Variable C : complex_numbers.
Implicit Types a : nat -> C.

Lemma partial_sums_grow a K K' : (forall t, 0 <= a t) -> (K <= K')%N ->
  \sum_(t < K) a t <= \sum_(t < K') a t.
Proof. by move=> a_ge0 /subnKC <-; rewrite big_split_ord lerDl sumr_ge0. Qed.

(* From the term n on, the series is below a geometric one. *)
Lemma series_with_geometric_tail a n r K :
  (forall t, 0 <= a t) -> r < 1 -> (forall t, (n <= t)%N -> a t.+1 <= r * a t) ->
  \sum_(t < K) a t <= \sum_(t < n) a t + a n / (1 - r).
Proof.
move=> a_ge0 r_lt1 shrinks; apply: le_trans (partial_sums_grow a_ge0 (leq_addl n K)) _.
rewrite big_split_ord /= lerD2l ler_pdivlMr ?subr_gt0 //.
suff : (\sum_(t < K) a (n + t)%N) * (1 - r) + a (n + K)%N <= a n.
  by apply: le_trans; rewrite lerDl.
elim: K => [|K IH]; first by rewrite big_ord0 mul0r add0r addn0.
apply: le_trans IH; rewrite big_ord_recr mulrDl -addrA lerD2l /= mulrBr mulr1 -addrA gerDl.
by rewrite addrC subr_le0 mulrC addnS shrinks // leq_addr.
Qed.

Lemma compound_interest_bound n k : (k <= n)%N -> (1 + n%:R^-1) ^+ k <= 49%:R / 18%:R :> C.
Proof.
move=> k_le_n; apply: le_trans (ler_weXn2l _ k_le_n) _; first by rewrite lerDl invr_ge0 ler0n.
pose a t : C := t`!%:R^-1.
have -> : 49%:R / 18%:R = \sum_(t < 3) a t + a 3%N / (1 - 4%:R^-1).
  rewrite !big_ord_recr big_ord0 /a /= -[0`!]/1%N -[1`!]/1%N -[2`!]/2%N -[3`!]/6%N.
  by field.
apply: le_trans (series_with_geometric_tail n.+1 _ _ _); first last.
- move=> t large; rewrite /a factS natrM invfM ler_wpM2r ?invr_ge0 ?ler0n //.
  by rewrite lef_pV2 ?posrE ?ltr0n // ler_nat.
- by rewrite invf_lt1 ?ltr0n ?ltr1n.
- by move=> t; rewrite invr_ge0 ler0n.
rewrite addrC exprD1n; apply: ler_sum => -[t /= t_le_n] _.
have power_gt0 : (0 < n ^ t)%N by rewrite expn_gt0; case: (n) (t) t_le_n => [[]|].
rewrite -[_ *+ 'C(_, _)]mulr_natr exprVn -natrX ler_pdivrMl ?ltr0n //.
rewrite ler_pdivlMr ?ltr0n ?fact_gt0 // -natrM ler_nat bin_ffact.
by elim: t {t_le_n power_gt0} => // t IH; rewrite ffactnSr expnSr leq_mul // leq_subr.
Qed.

(* The sum is -log (1 - 7/18), about 0.4925. *)
Lemma logarithm_bound K : \sum_(t < K) (7%:R / 18%:R) ^+ t.+1 / t.+1%:R <= 2%:R^-1 :> C.
Proof.
set c : C := 7%:R / 18%:R; have c_ge0 : 0 <= c by rewrite divr_ge0 ?ler0n.
apply: le_trans (@series_with_geometric_tail (fun t => c ^+ t.+1 / t.+1%:R) 2 c K _ _ _) _.
- by move=> t; rewrite divr_ge0 ?exprn_ge0 ?ler0n.
- by rewrite ltr_pdivrMr ?ltr0n // mul1r ltr_nat.
- move=> t _; rewrite [X in _ <= X]mulrA -exprS ler_wpM2l ?exprn_ge0 //.
  by rewrite lef_pV2 ?posrE ?ltr0n // ler_nat.
rewrite -subr_ge0 (_ : _ - _ = 73%:R / (11%:R * 3%:R * 2%:R * 18%:R ^+ 2)).
  by rewrite -natrX -!natrM divr_ge0 ?ler0n.
by rewrite !big_ord_recr big_ord0 /c /=; field.
Qed.
End Series.

Section Range.
Variables (C : complex_numbers) (sys : system C) (beta : C).
Notation site := (site_of sys).
Notation given := (run_with sys 1 beta).
Notation R := (locality sys).
Notation d := (degree sys).
Notation L := (strength sys).
Notation kappa := (1 - R%:R^-1 : C).

Let R_gt1 : (1 < R)%N := locality_at_least_2 sys.
Let R_gt0 : 0 < R%:R :> C. Proof. by rewrite ltr0n ltnW. Qed.

Lemma kappa_in_range : 0 < kappa < 1.
Proof. by rewrite subr_gt0 invf_lt1 // ltr1n R_gt1 gtrDl oppr_lt0 invr_gt0. Qed.

(* J <= 2 d L e *)
Lemma coupling_bound x : coupling given kappa x <= L * (2 * d)%:R * (49%:R / 18%:R).
Proof.
have few : (count (fun a : C * string_of sys => x \in supp a.2) (terms sys) <= 2 * d)%N.
  by rewrite (leq_trans (terms_on_site x)) // mul2n -addnn leq_add2l degree_at_least_1.
apply: le_trans (ler_wpM2r _ (coefficient_sum_le few)); last by rewrite divr_ge0 ?ler0n.
rewrite coupling_as_sum mulr_suml big_seq_cond [X in _ <= X]big_seq_cond.
apply: ler_sum => a /andP[/terms_are_local[/andP[a_ge0 _] _ /andP[_ small] _] _].
rewrite ler_wpM2l // -exprVn; have -> : kappa^-1 = 1 + (R - 1)%:R^-1.
  have : (R - 1)%:R != 0 :> C by rewrite pnatr_eq0 -lt0n subn_gt0.
  rewrite natrB ?(ltnW R_gt1) //; move: R%:R (lt0r_neq0 R_gt0) => r r_neq0 r_neq1.
  by field; rewrite r_neq0 r_neq1.
exact/compound_interest_bound/leq_sub2r.
Qed.

Section SmallCoupling.
Variable J : C.
Hypothesis parameters : exact_parameters sys beta kappa J.
Hypothesis small : beta * J * R%:R <= 7%:R / 18%:R.
Notation u := (length_mass given kappa J).

(* It uses 1 + 2 m t <= 2 R t, for t >= 1. *)
Lemma length_mass_bound t : u t.+1 <= (7%:R / 18%:R) ^+ t.+1 / t.+1%:R / (2%:R * R%:R).
Proof.
have x_ge0 : 0 <= beta * J * R%:R.
  by rewrite !mulr_ge0 ?ler0n ?(J_ge0 parameters) //; case: parameters.
have two_R : 0 < 2%:R * R%:R :> C by rewrite mulr_gt0 // ltr0n.
rewrite ler_pdivlMr // ler_pdivlMr ?ltr0n //; elim: t => [|t IH].
  by rewrite expr1 (_ : _ * _ = beta * J * R%:R) //=; field.
have weight_ge0 := length_mass_ge0 parameters t.+1.
have factor : 1 + 2%:R * spread given kappa * t.+1%:R <= 2%:R * R%:R * t.+1%:R.
  have /andP[_ /ltW kappa_le1] := kappa_in_range.
  apply: (@le_trans _ _ (1 + 2%:R * (R - 1)%:R * t.+1%:R)).
    by rewrite lerD2l ler_wpM2r ?ler0n // ler_wpM2l ?ler0n // ler_piMl ?ler0n.
  rewrite -!natrM -(natrD _ 1) ler_nat add1n ltn_mul2r ltn_mul2l /= subn1 prednK ?leqnn //.
  exact: ltnW.
rewrite exprSr; apply: le_trans (ler_pM _ x_ge0 IH small); last first.
  by rewrite mulr_ge0 ?ler0n // mulr_ge0 // ltW.
rewrite (length_mass_succ _ _ _ _ t.+1).
have := ler_wpM2l (mulr_ge0 weight_ge0 x_ge0) factor.
have : t.+2%:R != 0 :> C by rewrite pnatr_eq0.
move: (u t.+1) (spread given kappa) => y m; move: t.+2%:R t.+1%:R R%:R => n n' r nonzero.
by congr (_ <= _); field.
Qed.

Lemma small_coupling_meets_criterion : criterion sys beta kappa J.
Proof.
move=> K; have u_ge0 := length_mass_ge0 parameters.
pose y : C := 2%:R^-1 / (2%:R * R%:R).
have inverse_ge0 : 0 <= (2%:R * R%:R)^-1 :> C by rewrite invr_ge0 mulr_ge0 ?ler0n.
have y_ge0 : 0 <= y by rewrite mulr_ge0 // invr_ge0 ler0n.
have sum_bound : \sum_(t < K) u t <= 1 + y.
  apply: le_trans (partial_sums_grow u_ge0 (leqnSn K)) _; rewrite big_ord_recl lerD2l.
  apply: le_trans (ler_wpM2r inverse_ge0 (logarithm_bound C K)); rewrite mulr_suml.
  by apply: ler_sum => t _; apply: length_mass_bound.
have /andP[/ltW kappa_ge0 _] := kappa_in_range.
apply: (@le_trans _ _ ((1 + kappa) * (1 + y) ^+ 2)).
  apply: (ler_wpM2l (addr_ge0 ler01 kappa_ge0)); apply: lerXn2r sum_bound.
    exact: sumr_ge0.
  exact: addr_ge0 ler01 y_ge0.
rewrite -subr_ge0 (_ : _ - _ = 6%:R * y ^+ 2 + 4%:R * y ^+ 3).
  by apply: addr_ge0; apply: mulr_ge0; rewrite ?ler0n ?exprn_ge0.
by rewrite /y; move: R%:R (lt0r_neq0 R_gt0) => r nonzero; field.
Qed.
End SmallCoupling.

Lemma some_site_is_largest (f : site -> C) : (forall x, 0 <= f x) -> exists x, forall y, f y <= f x.
Proof.
move=> f_ge0; have some_site : (0 < (modes sys).*2)%N by rewrite double_gt0 some_mode.
suff [x largest] : exists x, forall y, y \in enum site -> f y <= f x.
  by exists x => y; rewrite largest ?mem_enum.
elim: (enum _) => [|z r [x largest]]; first by exists (Ordinal some_site).
have /orP[below|above] := real_leVge (ger0_real (f_ge0 z)) (ger0_real (f_ge0 x)).
  by exists x => y /predU1P[->|/largest].
by exists z => y /predU1P[->|/largest /le_trans ->].
Qed.
End Range.

Section Result.
Variables (C : complex_numbers) (sys : system C).

Theorem exact_criterion : exact_criterion_statement sys.
Proof.
move=> beta beta_ge0 hot kappa; have in_range := kappa_in_range sys.
have crude := And3 beta_ge0 in_range (@coupling_bound _ sys beta).
have [x largest] := some_site_is_largest (coupling_ge0 crude).
have parameters := And3 beta_ge0 in_range largest.
exists x; split; first exact: parameters.
apply: small_coupling_meets_criterion parameters _.
apply: le_trans (ler_wpM2r (ler0n _ _) (ler_wpM2l beta_ge0 (coupling_bound beta x))) _.
have rest_ge0 : 0 <= (2 * degree sys)%:R * (49%:R / 18%:R) * (locality sys)%:R :> C.
  by rewrite !mulr_ge0 ?invr_ge0 ?ler0n.
have := ler_wpM2r rest_ge0 hot; rewrite !natrM; congr (_ <= _); first by rewrite !mulrA.
by field; rewrite !pnatr_eq0 -!lt0n degree_at_least_1 (ltnW (locality_at_least_2 sys)).
Qed.
End Result.
