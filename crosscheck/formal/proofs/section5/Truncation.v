(* Lemma 5.14: p' is close to p.

   mu' is mu divided by 1 - delta, where delta = 2^-t_max. An iteration makes two draws, so after k
   iterations p = (1 - delta)^2k p', entry by entry. Bernoulli's inequality gives the bounds. *)
From mathcomp Require Import all_ssreflect all_algebra ring.
From FermiGibbs Require Import Compatibility Numbers Programs.
From FermiGibbs Require Import Systems Section2And3 Section4 Section5.
From FermiGibbs Require Import Draws Runs.
Set Implicit Arguments. Unset Strict Implicit. Unset Printing Implicit Defensive.
Import Order.TTheory GRing.Theory Num.Theory.
Local Open Scope ring_scope.

Lemma bernoulli_inequality (F : numDomainType) (x : F) k :
  0 <= x <= 1 -> 1 - (1 - x) ^+ k <= k%:R * x.
Proof.
case/andP=> x_ge0 x_le1; elim: k => [|k IH]; first by rewrite expr0 subrr mul0r.
have -> : 1 - (1 - x) ^+ k.+1 = 1 - (1 - x) ^+ k + (1 - x) ^+ k * x.
  by rewrite exprS; move: (_ ^+ k) => y; ring.
rewrite mulrSr mulrDl lerD // ler_wpM2r // exprn_ile1 ?subr_ge0 //.
by rewrite lerBlDr lerDl.
Qed.

Section Rescaling.
Variables (C : complex_numbers) (sys : system C) (N beta : C).
Notation given := (run_with sys N beta).

Definition rescaled (T : Type) (a : C) (law : seq (C * T)) := [seq (a * x.1, x.2) | x <- law].

Variables (a : C) (law law' : seq (site_of sys) -> site_of sys -> seq (C * draw (modes sys).*2)).
Hypothesis law_rescaled : forall S i, law S i = rescaled a (law' S i).

Lemma choices_rescaled v : choices given law v = rescaled (a ^+ 2) (choices given law' v).
Proof.
rewrite /choices; case: next_site => // i; rewrite law_rescaled /rescaled.
move: (iota 1 7) [:: false; true] => updates signs.
rewrite map_flatten -!map_comp; congr flatten; apply: eq_map => x /=.
rewrite map_flatten -!map_comp; congr flatten; apply: eq_map => y /=.
rewrite map_allpairs; apply: eq_allpairs => u sign /=; congr (_, _).
by rewrite (mulrACA a) !mulrA.
Qed.

Lemma runs_rescaled k v : runs given law k v = rescaled (a ^+ (2 * k)) (runs given law' k v).
Proof.
elim: k v => [|k IH] v /=; first by rewrite mulr1.
rewrite choices_rescaled /rescaled map_flatten -!map_comp; congr flatten; apply: eq_map => c /=.
by rewrite IH -!map_comp; apply: eq_map => x /=; rewrite mulnS exprD mulrACA.
Qed.
End Rescaling.

Section Truncation.
Variables (C : complex_numbers) (sys : system C).
Notation n := (modes sys).
Notation given beta := (run_with sys 25%:R beta).
Notation gamma := (gamma_T C).

Lemma gamma_T_ge1 : 1 <= gamma.
Proof. by rewrite mulr_ege1 // ler1n. Qed.

Lemma gamma_T_add2_gt0 : 0 < gamma + 2%:R.
Proof. by rewrite addr_gt0 ?ltr0n // (lt_le_trans ltr01 gamma_T_ge1). Qed.

(* The limit on beta is at most 1 / k, for every k up to 50 R d. *)
Lemma sampling_range_below beta k : in_sampling_range sys beta ->
  (0 < k <= 50 * locality sys * degree sys)%N -> beta * strength sys <= k%:R^-1.
Proof.
case=> _ hot /andP[k_gt0 k_le]; apply: le_trans hot _.
have k_small : (k <= 50 * locality sys * degree sys ^ 2)%N.
  by rewrite (leq_trans k_le) // leq_mul // leq_pmulr // degree_at_least_1.
by rewrite lef_pV2 ?posrE ?ltr0n ?ler_nat // (leq_trans k_gt0).
Qed.

Lemma sampling_range_admissible beta : in_sampling_range sys beta -> admissible sys 25%:R beta.
Proof.
move=> hot; split; [by rewrite ltr0n | by case: hot |].
rewrite -!natrM mulnA sampling_range_below // leqnn !muln_gt0 degree_at_least_1.
by rewrite (ltnW (locality_at_least_2 sys)).
Qed.

Lemma sampling_law_nonnegative beta J :
  in_sampling_range sys beta -> nonnegative_law (mu (given beta) J).
Proof.
by move=> /sampling_range_admissible allowed S i x /(lemma_3_2 allowed)[ge0 _ _ _ _] /ge0.
Qed.

Variables (beta eps : C) (t_max : nat).
Hypothesis input_valid : truncated sys beta eps t_max.
Notation delta := (2%:R ^- t_max : C).

Lemma truncated_in_range : in_sampling_range sys beta.
Proof. by case: input_valid. Qed.

Lemma modes_gt0 : 0 < n%:R :> C.
Proof. by rewrite ltr0n some_mode. Qed.

(* The bound of Lemma 5.14 on one edge. *)
Definition edge_error : C := eps / (8%:R * n%:R * (gamma + 2%:R)).

Lemma delta_gt0 : 0 < delta.
Proof. by rewrite invr_gt0 exprn_gt0 // ltr0n. Qed.

Lemma twice_delta_le : 2%:R * delta <= edge_error.
Proof.
have [_ _ /andP[delta_le _]] := input_valid.
apply: le_trans (ler_wpM2l (ler0n _ 2) delta_le) _; rewrite le_eqVlt /edge_error.
move: (gamma + _) (n%:R) (lt0r_neq0 gamma_T_add2_gt0) (lt0r_neq0 modes_gt0) => g m g_neq0 m_neq0.
by apply/orP; left; apply/eqP; field; rewrite g_neq0 m_neq0.
Qed.

Lemma edge_error_ge0 : 0 <= edge_error.
Proof. by apply: le_trans twice_delta_le; rewrite mulr_ge0 ?ler0n // ltW // delta_gt0. Qed.

Lemma path_error : n.*2%:R * edge_error = eps / (4%:R * (gamma + 2%:R)).
Proof.
rewrite /edge_error -mul2n natrM.
move: (gamma + _) (n%:R) (lt0r_neq0 gamma_T_add2_gt0) (lt0r_neq0 modes_gt0) => g m g_neq0 m_neq0.
by field; rewrite g_neq0 m_neq0.
Qed.

Lemma edge_error_le1 : edge_error <= 1.
Proof.
have [_ /andP[_ eps_le1] _] := input_valid.
have large : 1 <= 8%:R * n%:R * (gamma + 2%:R).
  rewrite -natrM; apply: mulr_ege1; first by rewrite ler1n muln_gt0 some_mode.
  exact: ler_wpDr (ler0n _ _) gamma_T_ge1.
by rewrite ler_pdivrMr ?mul1r ?(le_trans eps_le1 large) ?(lt_le_trans ltr01 large).
Qed.

Lemma delta_lt1 : delta < 1.
Proof.
apply: lt_le_trans (le_trans twice_delta_le edge_error_le1).
by rewrite ltr_pMl ?delta_gt0 // ltr1n.
Qed.

(* The chance that k iterations of Algorithm 5.4 stay in T'. *)
Definition stay_chance (k : nat) : C := (1 - delta) ^+ (2 * k).

Lemma stay_chance_gt0 k : 0 < stay_chance k.
Proof. by rewrite exprn_gt0 // subr_gt0 delta_lt1. Qed.

Lemma stay_chance_le1 k : stay_chance k <= 1.
Proof.
apply: exprn_ile1; first by rewrite subr_ge0 ltW // delta_lt1.
by rewrite lerBlDr lerDl ltW // delta_gt0.
Qed.

Lemma leave_chance_le k : 1 - stay_chance k <= k%:R * edge_error.
Proof.
apply: le_trans (bernoulli_inequality _ _) _; first by rewrite (ltW delta_gt0) (ltW delta_lt1).
by rewrite mulnC natrM -mulrA ler_wpM2l ?ler0n // twice_delta_le.
Qed.

Lemma mu_is_rescaled S i :
  mu (given beta) t_max S i = rescaled (1 - delta) (mu' (given beta) t_max S i).
Proof.
rewrite /rescaled /mu' -map_comp -[LHS]map_id; apply: eq_map => -[chance x] /=.
by rewrite /half_to /= div1r mulrC divfK // lt0r_neq0 // subr_gt0 delta_lt1.
Qed.

Lemma leaves_rescaled v :
  leaves (given beta) (mu (given beta) t_max) v =
  rescaled (stay_chance (size (remaining v))) (leaves (given beta) (mu' (given beta) t_max) v).
Proof. exact: (runs_rescaled _ _ mu_is_rescaled). Qed.

Lemma leaves_in_T_rescaled :
  leaves_in_T sys beta t_max = rescaled (stay_chance n.*2) (leaves_in_T' sys beta t_max).
Proof. by rewrite /leaves_in_T leaves_rescaled [size _]size_enum_ord. Qed.

Lemma p_rescaled k : p sys beta t_max k = stay_chance n.*2 * p' sys beta t_max k.
Proof.
rewrite /p /p' leaves_in_T_rescaled.
by elim: (leaves_in_T' _ _ _) k => [|x rest IH] [|k] //=; rewrite mulr0.
Qed.

Lemma truncated_law_nonnegative : nonnegative_law (mu' (given beta) t_max).
Proof.
move=> S i _ i_in /mapP[x /(sampling_law_nonnegative truncated_in_range i_in) x_ge0 ->].
by rewrite /half_to /= div1r divr_ge0 // subr_ge0 ltW // delta_lt1.
Qed.

Lemma p'_ge0 k : (k < leaf_count sys beta t_max)%N -> 0 <= p' sys beta t_max k.
Proof.
rewrite /leaf_count -(size_map fst) => /(mem_nth 0) /mapP[x x_in]; rewrite /p' => ->.
exact: runs_nonnegative truncated_law_nonnegative x_in.
Qed.

Lemma rescaling_error k x : 0 <= x -> `|x - stay_chance k * x| <= k%:R * edge_error * x.
Proof.
move=> x_ge0; rewrite -{1}[x]mul1r -mulrBl ger0_norm ?ler_wpM2r ?leave_chance_le //.
by rewrite mulr_ge0 // subr_ge0 stay_chance_le1.
Qed.

Lemma edges_are_close v :
  all2 (fun c c' => (c.2 == c'.2) && (`|c'.1 - c.1| <= edge_error * c'.1))
       (choices (given beta) (mu (given beta) t_max) v)
       (choices (given beta) (mu' (given beta) t_max) v).
Proof.
have /allP : forall c, c \in choices (given beta) (mu' (given beta) t_max) v -> 0 <= c.1.
  by move=> c; exact: choices_nonnegative truncated_law_nonnegative.
rewrite (choices_rescaled _ _ mu_is_rescaled) -/(stay_chance 1).
elim: (choices _ _ _) => //= c rest IH /andP[c_ge0 /IH ->]; rewrite eqxx andbT /=.
by rewrite -[edge_error]mul1r; exact: (rescaling_error 1).
Qed.
End Truncation.

Section Lemma_5_14.
Variables (C : complex_numbers) (sys : system C).

Theorem lemma_5_14 : lemma_5_14_statement sys.
Proof.
move=> beta eps t_max valid; split; first by move=> j v _; exact: edges_are_close.
split; first by rewrite (leaves_in_T_rescaled valid) -map_comp.
move=> k k_lt; rewrite (p_rescaled valid) distrC -(path_error sys).
exact: (rescaling_error valid _ (p'_ge0 valid k_lt)).
Qed.
End Lemma_5_14.
