(* Lemmas 4.8 and 5.1: alpha stays below (24 / N) q^k, where q = 1 - 1/R and k counts the sites
   of Gamma in S. So every weight is positive.

   Update (i) divides alpha by q, but then the site removed was one of Gamma's. A draw of order t
   brings at most R t sites, and (NR)^-t pays for them because q^R >= 1/4. Theorem 4.2 needs the
   bound to be strict at N = 24. It is, because a draw of order 1 contains the site just removed,
   and higher orders pay for more sites than they bring. *)
From mathcomp Require Import all_ssreflect all_algebra zify ring.
From FermiGibbs Require Import Compatibility Numbers Programs Systems Section4 Section5.
From FermiGibbs Require Import Strings Draws Runs Pinning Invariant.
Set Implicit Arguments. Unset Strict Implicit.
Import GRing.Theory Num.Theory Order.TTheory.
Local Open Scope ring_scope.

Section Bernoulli.
Variables (F : numFieldType) (R : nat).
Hypothesis R_at_least_2 : (2 <= R)%N.
Notation q := (1 - R%:R^-1 : F).

Let R_positive : 0 < R%:R :> F. Proof. by rewrite ltr0n ltnW. Qed.

Lemma bernoulli_power k : 1 - k%:R / R%:R <= q ^+ k.
Proof.
have q_ge0 : 0 <= q by rewrite subr_ge0 invf_le1 // ler1n ltnW.
elim: k => [|k IH]; first by rewrite mul0r subr0.
rewrite exprS; apply: le_trans (ler_wpM2l q_ge0 IH); rewrite -subr_ge0.
have -> : q * (1 - k%:R / R%:R) - (1 - k.+1%:R / R%:R) = k%:R / R%:R / R%:R.
  by rewrite -addn1 natrD; field; rewrite gt_eqF.
by rewrite !divr_ge0 ?ler0n.
Qed.

(* Bernoulli's inequality for each part of R = k + k + b, where b is 0 or 1. *)
Lemma quarter_le_power : 4%:R^-1 <= q ^+ R.
Proof.
have [k [b [b_le1 parts]]] : exists k b, (b <= 1 /\ R = k + k + b)%N.
  by exists R./2, (odd R); rewrite leq_b1 addnn addnC odd_double_half.
have part j r : (r + j = R)%N -> r%:R / R%:R <= q ^+ j.
  move=> total_mass; apply: le_trans (bernoulli_power j).
  by rewrite lerBrDr -mulrDl -natrD total_mass divff // gt_eqF.
have half : (k + b)%:R / R%:R <= q ^+ k by apply: part; rewrite addnAC.
have rest : (k + k)%:R / R%:R <= q ^+ b by apply: part.
have frac_ge0 r : 0 <= r%:R / R%:R :> F by rewrite divr_ge0 ?ler0n.
rewrite {2}parts !exprD.
apply: le_trans (ler_pM (mulr_ge0 (frac_ge0 _) (frac_ge0 _)) (frac_ge0 _)
                          (ler_pM (frac_ge0 _) (frac_ge0 _) half half) rest).
rewrite !mulf_div ler_pdivlMr ?mulr_gt0 // ler_pdivrMl ?ltr0n // -!natrM ler_nat.
by move: R_at_least_2; rewrite parts; case: b b_le1 {parts half rest} => [|[|]] //; clear; nia.
Qed.
End Bernoulli.

Section AlphaBound.
Variables (C : complex_numbers) (sys : system C) (N beta : C).
Notation site := (site_of sys).
Notation string := (string_of sys).
Notation node := (node C (modes sys).*2).
Notation given := (run_with sys N beta).
Notation R := (locality sys).
Notation q := (1 - R%:R^-1 : C).
Implicit Types (v : node) (S w : seq site) (G : option string).

Lemma count_in_without S i w :
  i \in S -> count_in S w = (count_in (without i S) w + count_mem i w)%N.
Proof.
move=> i_in; elim: w => //= k w ->; rewrite mem_without addnACA; congr (_ + _)%N.
by case: eqP => [->|_] /=; rewrite ?i_in ?addn0.
Qed.

Lemma draw_sites S i t s : valid_draw S i (t.+1, Some s) ->
  (count_in (without i S) (supp s) < R + 2 * R * t)%N.
Proof.
case=> _ /(_ s erefl)[_ _] /=; case: t => [|t] size_s has_i; last first.
  apply: leq_ltn_trans (leq_trans (count_size _ _) size_s) _.
  by move: (R) (locality_at_least_2 sys); clear; nia.
rewrite muln0 addn0 -[R]muln1; apply: leq_trans size_s.
rewrite -(count_in_outside (without i S)) -addn1 leq_add2l -has_count.
by apply/hasP; exists i; rewrite ?has_i // mem_without eqxx.
Qed.

Hypothesis N_at_least_24 : 24%:R <= N.

Let N_positive : 0 < N. Proof. by apply: lt_le_trans N_at_least_24; rewrite ltr0n. Qed.
Let q_positive : 0 < q. Proof. exact: first_update_chance_positive. Qed.
Let q_below_1 : q < 1. Proof. by rewrite ltrBlDr ltrDl invr_gt0 locality_positive. Qed.
Let share_positive : 0 < 24%:R / N. Proof. by rewrite divr_gt0 ?ltr0n. Qed.
Let share_at_most_1 : 24%:R / N <= 1. Proof. by rewrite ler_pdivrMr // mul1r. Qed.

(* The most that alpha may be, with k sites of Gamma in S. *)
Definition allowance (k : nat) : C := 24%:R / N * q ^+ k.

Lemma allowance_positive k : 0 < allowance k.
Proof. by rewrite mulr_gt0 // exprn_gt0. Qed.

Lemma allowance_decreases j k : (j <= k)%N -> allowance k <= allowance j.
Proof. by move=> le_jk; rewrite ler_pM2l // ler_iXn2l. Qed.

Lemma allowance_at_most k : allowance k <= 24%:R / N.
Proof. by rewrite -[X in _ <= X]mulr1; apply: (allowance_decreases (leq0n k)). Qed.

(* This is where N >= 24 is needed (erratum F4). *)
Lemma allowance_multiply j k : allowance j * allowance k <= allowance (j + k).
Proof.
rewrite {3}/allowance exprD [X in _ <= X]mulrA ler_pM2l ?allowance_positive //.
by rewrite ler_piMl // ltW // exprn_gt0.
Qed.

Definition allowed S (x : option string * C) :=
  if x.1 is Some s then 0 <= x.2 < allowance (count_in S (supp s)) else true.

Lemma allowed_multiply S G G' a a' :
  allowed S (G, a) -> allowed S (G', a') -> allowed S (multiply_opt G G', a * a').
Proof.
case: G G' => [s|] [t|] //; rewrite /allowed /= => /andP[a_ge0 a_lt] /andP[a'_ge0 a'_lt].
rewrite mulr_ge0 //=; apply: lt_le_trans (allowance_decreases (count_multiply_le _ s t)).
by apply: lt_le_trans (allowance_multiply _ _); apply: ltr_pM.
Qed.

Lemma allowed_smaller S G a a' : allowed S (G, a) -> (0 <= a -> 0 <= a' <= a) -> allowed S (G, a').
Proof.
case: G => [s|] //; rewrite /allowed /= => /andP[a_ge0 a_lt] /(_ a_ge0)/andP[-> le_a].
exact: le_lt_trans a_lt.
Qed.

Lemma order_pays t : (6 * R)%:R / (N * R%:R) ^+ t.+1 <= allowance (R + 2 * R * t).
Proof.
have quarter := quarter_le_power C (locality_at_least_2 sys).
have R_positive := locality_positive sys.
have -> : (6 * R)%:R / (N * R%:R) ^+ t.+1 = 24%:R / N * (4%:R^-1 * (N * R%:R)^-1 ^+ t).
  rewrite -exprVn exprS natrM; move: (R%:R) R_positive => r r_positive; move: (_ ^+ t) => z.
  by field; rewrite ?(gt_eqF r_positive) ?(gt_eqF N_positive) ?pnatr_eq0.
have inverse_ge0 : 0 <= (N * R%:R)^-1 by rewrite invr_ge0 ltW // mulr_gt0.
rewrite ler_pM2l // exprD exprM; apply: ler_pM => //.
- by rewrite invr_ge0 ler0n.
- exact: exprn_ge0.
apply: lerXn2r; rewrite ?nnegrE //; first by rewrite ltW // exprn_gt0.
have quarter_ge0 : 0 <= 4%:R^-1 :> C by rewrite invr_ge0 ler0n.
rewrite mul2n -addnn exprD; apply: le_trans (ler_pM quarter_ge0 quarter_ge0 quarter quarter).
rewrite -invfM lef_pV2 ?posrE ?mulr_gt0 ?(ltr0n _ 4) //.
apply: le_trans (ler_wpM2r (ler0n _ _) N_at_least_24).
by rewrite -!natrM ler_nat; move: (R) (locality_at_least_2 sys); clear; lia.
Qed.

Lemma draw_allowed S i x :
  valid_draw S i x -> allowed (without i S) (x.2, (6 * R)%:R * scale given x).
Proof.
case: x => [[|t] [s|]] //; first by case.
move/draw_sites=> few; apply/andP; split.
  by rewrite mulr_ge0 ?ler0n // draw_scale_ge0 // ltW.
rewrite scaleE; apply: le_lt_trans (order_pays t) _.
by rewrite ltr_pM2l // ltr_iXn2l.
Qed.

Definition alpha_allowed v :=
  0 <= alpha v < allowance (count_in (remaining v) (supp_opt (Gamma v))).

Lemma first_update_allowed v i : well_formed v -> alpha_allowed v -> next_site v = Some i ->
  allowed (without i (remaining v)) (Gamma v, alpha v / q).
Proof.
move=> wf + next; rewrite /alpha_allowed; case is_s: (Gamma v) => [s|] // /andP[a_ge0].
have := Gamma_fits wf; rewrite is_s => -[/even_string_uniq uniq_s _ _].
rewrite (count_in_without _ (next_site_remains next)) count_uniq_mem //.
rewrite (next_site_in_Gamma wf is_s next) addn1 /allowance exprSr mulrA -ltr_pdivrMr // => a_lt.
by apply/andP; split=> //; rewrite divr_ge0 // ltW.
Qed.

Lemma after_update_allowed v i x y u :
  well_formed v -> alpha_allowed v -> next_site v = Some i ->
  valid_draw (remaining v) i x -> valid_draw (remaining v) i y ->
  allowed (without i (remaining v)) (after_update N beta v x y u).
Proof.
move=> wf below next /draw_allowed + /valid_draw_adjoint/draw_allowed.
move: (first_update_allowed wf below next) (draw_scale_ge0 beta (draw_adjoint y) (ltW N_positive)).
rewrite /after_update /updated; move: (without i _) (scale _ x) (scale _ (draw_adjoint y)).
move=> S b1 b2 kept b2_ge0 first second.
have plain_second : allowed S ((draw_adjoint y).2, b2).
  apply: (allowed_smaller second) => _; rewrite b2_ge0 ler_peMl // ler1n muln_gt0 /=.
  exact/ltnW/locality_at_least_2.
have old : allowed S (Gamma v, alpha v).
  apply: (allowed_smaller kept) => _; rewrite alpha_nonnegative // ler_pdivlMr //.
  by rewrite ler_piMr ?alpha_nonnegative // ltW.
have first_old := allowed_multiply first old.
case: u => [|[|[|[|[|[|[|u]]]]]]].
- exact: allowed_multiply first_old plain_second.
- by rewrite /= div1r.
- exact: first.
- exact: second.
- exact: first_old.
- by have := allowed_multiply old second; rewrite mulrCA mulrA.
- exact: allowed_multiply first plain_second.
- exact: allowed_multiply first_old plain_second.
Qed.

Lemma before_absorbing_allowed J v c : well_formed v -> alpha_allowed v -> possible given J v c ->
  alpha_allowed (before_absorbing given v c).
Proof.
move=> wf below /mapP[_ /choicesP[i x y u sign next /mu_valid x_ok /mu_valid y_ok _] ->].
rewrite [(_, _).2]/= (before_absorbingE _ _ _ _ _ _ next).
move: (after_update _ _ _ _ _ _) (after_update_allowed u wf below next x_ok y_ok) => z.
have [-> _|[->]] := hermitian_part_cases N beta z.
  by rewrite /alpha_allowed /= lexx allowance_positive.
case: z => [[s|] a] // _ /andP[a_ge0 a_lt]; apply/andP; split=> //.
exact: lt_le_trans a_lt (allowance_decreases (count_in_pin _ sign (Some s))).
Qed.

Lemma reachable_allowed J j v : reachable given J j v -> alpha_allowed v.
Proof.
elim=> [|k w c /(reachable_well_formed N_positive) wf below open].
  by rewrite /alpha_allowed /= lexx allowance_positive.
rewrite /child; have [->|[sign ->]] := absorb_cases N beta (before_absorbing given w c).
  exact: before_absorbing_allowed open.
by rewrite /alpha_allowed /= lexx allowance_positive.
Qed.

Lemma reachable_before_absorbing_allowed J j v c :
  reachable given J j v -> possible given J v c -> alpha_allowed (before_absorbing given v c).
Proof.
move=> at_v; apply: before_absorbing_allowed (reachable_allowed at_v).
exact: reachable_well_formed at_v.
Qed.

Lemma allowed_below_share v : alpha_allowed v -> 0 <= alpha v < 24%:R / N.
Proof. by case/andP=> -> /lt_le_trans; apply; apply: allowance_at_most. Qed.

Lemma reachable_weight_positive J j v : reachable given J j v -> 0 < weight v.
Proof.
elim=> [|k w c at_w w_positive open]; first exact: ltr01.
have /allowed_below_share/andP[] := reachable_before_absorbing_allowed at_w open.
have := weight_child N beta w c; cbv zeta.
move: (alpha _) => a + a_ge0 /lt_le_trans/(_ share_at_most_1) a_lt1.
rewrite !inE => /or3P[] /eqP-> //; rewrite mulr_gt0 ?subr_gt0 //.
by rewrite ltr_wpDr ?ltr01.
Qed.
End AlphaBound.

Section Results.
Variables (C : complex_numbers) (sys : system C).

Theorem lemma_4_8 : lemma_4_8_statement sys.
Proof.
move=> N beta N_large _; split=> [J j v|given J j v c at_v].
  by case/(reachable_allowed N_large)/andP=> -> /ltW.
by case/(reachable_before_absorbing_allowed N_large at_v)/andP=> -> /ltW.
Qed.

Theorem lemma_5_1 : lemma_5_1_statement sys.
Proof.
have N_large : 24%:R <= 25%:R :> C by rewrite ler_nat.
move=> beta _; split=> [J j v|given J j v c at_v].
  by case/(reachable_allowed N_large)/(allowed_below_share N_large)/andP=> -> /ltW.
move/(reachable_before_absorbing_allowed N_large at_v)/(allowed_below_share N_large).
by case/andP=> -> /ltW.
Qed.
End Results.
