(* The estimator of PartitionFunction.v makes no random choice, and its cost is polynomial.

   There are exponentially many terms of order t, and each starts a call with the order K - t. So
   the cost is exponential in K, which is a logarithm. *)
From mathcomp Require Import all_ssreflect all_algebra zify.
From FermiGibbs Require Import Compatibility Numbers Programs Systems Cost PartitionFunction.
From FermiGibbs Require Import CostRules WordSampler CollectedTerms.
Set Implicit Arguments. Unset Strict Implicit.
Import GRing.Theory Num.Theory.
Local Open Scope nat_scope.  (* MathComp 2 opens another scope with a ^. *)

Lemma leq_power_base a b k : a <= b -> a ^ k <= b ^ k.
Proof. by case: k => // k; rewrite leq_exp2r. Qed.

Lemma geometric_convolution X K :
  16 * (\sum_(t <- iota 1 K) X ^ t * (32 * X) ^ (K - t)) <= (32 * X) ^ K.
Proof.
elim: K => [|K IH]; first by rewrite big_nil.
rewrite /= big_cons (iotaDl 1 1) big_map subn1 expn1 /=.
under eq_bigr do rewrite add1n subSS expnS -mulnA.
rewrite -big_distrr /= expnS; move: (\sum_(_ <- _) _) (_ ^ K) IH => a b; nia.
Qed.

Section Sums.
Variable C : complex_numbers.

(* The result of a program that makes no random choice. *)
Definition value (p : program C C) : C := mean p id.
Definition determined (p : program C C) := computes p (value p).

Lemma computes_value p a : computes p a -> value p = a.
Proof. exact: computes_mean. Qed.

Lemma computes_determined p a : computes p a -> determined p.
Proof. by move=> result; rewrite /determined (computes_value result). Qed.

Lemma determined_bind p next :
  determined p -> (forall a, determined (next a)) -> determined (bind p next).
Proof. by move=> first later; apply: computes_determined (computes_bind first (later _)). Qed.

Variables (T : Type) (summand : T -> program C C) (f : T -> C).
Hypothesis results : forall x, computes (summand x) (f x).

Lemma sum_over_computes list : computes (sum_over list summand) (\sum_(x <- list) f x)%R.
Proof.
elim: list => [|x list IH]; first by rewrite big_nil.
by rewrite big_cons; apply: computes_bind (results x) _; apply: computes_bind IH _.
Qed.

Lemma sum_over_cost list : cost (sum_over list summand) <= \sum_(x <- list) (cost (summand x)).+1.
Proof.
elim: list => // x list IH; rewrite big_cons addSnnS.
apply: leq_trans (cost_bind_computes _ (results x)) _; rewrite leq_add2l.
by apply: leq_trans (cost_bind_computes _ (sum_over_computes list)) _; rewrite addn1.
Qed.
End Sums.

Section Estimator.
Variables (C : complex_numbers) (sys : system C) (N beta : C).
Notation site := (site_of sys).
Notation string := (string_of sys).
Notation n := (modes sys).
Notation d := (degree sys).
Notation m := (size (terms sys)).
Notation given := (run_with sys N beta).
Implicit Types (S : seq site) (i : site) (O : string).

(* The growth, with each order, of the number of terms and of the cost of collecting them. *)
Let B := 4 * (d + 1) ^ 3.
Let X := B ^ 2.
Let budget K := m.+1 ^ 2 * (32 * X) ^ K.

Let B_ge4 : 4 <= B. Proof. by rewrite leq_pmulr // expn_gt0 addn1. Qed.
Let X_ge16 : 16 <= X. Proof. exact: (leq_power_base 2 B_ge4). Qed.
Let budget_gt0 K : 0 < budget K.
Proof. by rewrite muln_gt0 !expn_gt0 muln_gt0 (leq_trans _ X_ge16). Qed.

Lemma collected_terms_computes S i t :
  computes (collected_terms given S i t) (collected N beta S i t).
Proof. by elim: t => // t IH; apply: computes_bind IH _. Qed.

Lemma collected_terms_cost S i t : cost (collected_terms given S i t) <= m.+1 ^ 2 * X ^ t.
Proof.
elim: t => // t IH; apply: leq_trans (cost_bind_computes _ (collected_terms_computes S i t)) _.
rewrite /= -/(grow _ _ _ _ _ _) addn0 (expnS X) mulnCA.
have few := few_collected N beta S i t; rewrite -/B in few.
have : 0 < B ^ t by rewrite expn_gt0 (leq_trans _ B_ge4).
move=> positive; apply: leq_trans (leq_mul X_ge16 (leqnn _)).
move: IH; rewrite /X (expnAC B 2 t) -expnMn (mulnC m.+1).
have := leq_mul few (leqnn m.+1).
have : size (grow N beta S i t (collected N beta S i t)) <= 2 * (B ^ t * m.+1).
  by rewrite (leq_trans (size_grow _ _ _ _ _ _)) // mulnCA leq_mul // mul2n leq_double.
move/(leq_power_base 2); rewrite (expnMn 2).
have : 0 < B ^ t * m.+1 by rewrite muln_gt0 positive.
move: (cost _) (size (grow _ _ _ _ _ _) ^ 2) (size _ * _) (B ^ t * _) => a b c e; clear; nia.
Qed.

Section Correction.
Variables (inner : nat -> string -> program C C) (K : nat) (S : seq site) (i : site) (O : string).
Hypothesis inner_determined : forall t G, determined (inner t G).

Let summand t (x : C * string) :=
  let! u := inner t (multiply x.2 O) in Tick t (Return ((2%:R * beta) ^+ t * x.1 * u)%R).
Let summand_value t (x : C * string) :=
  ((2%:R * beta) ^+ t * x.1 * value (inner t (multiply x.2 O)))%R.

Let summand_computes t x : computes (summand t x) (summand_value t x).
Proof. exact: computes_bind (inner_determined _ _) _. Qed.

Let order_computes t :
  computes (let! list := collected_terms given S i t in sum_over list (summand t))
           (\sum_(x <- collected N beta S i t) summand_value t x)%R.
Proof. exact/(computes_bind (collected_terms_computes S i t))/sum_over_computes. Qed.

Lemma correction_computes :
  computes (correction given inner K S i O)
    (\sum_(t <- iota 1 K) \sum_(x <- collected N beta S i t)
       (2%:R * beta) ^+ t * x.1 * value (inner t (multiply x.2 O)))%R.
Proof. exact: (sum_over_computes order_computes). Qed.

Lemma correction_determined : determined (correction given inner K S i O).
Proof. exact: computes_determined correction_computes. Qed.

Lemma correction_cost :
  (forall t G, 0 < t -> cost (inner t G) <= budget (K - t)) ->
  4 * cost (correction given inner K S i O) <= budget K.
Proof.
move=> cheap; apply: leq_trans (leq_mul (leqnn _) (geometric_convolution X K)).
rewrite mulnCA -[16]/(4 * 4) -mulnA leq_mul // !big_distrr /=.
apply: leq_trans (sum_over_cost order_computes _) _; rewrite big_seq [Y in _ <= Y]big_seq.
apply: leq_sum => t; rewrite mem_iota => /andP[t_gt0 _].
apply: leq_ltn_trans (cost_bind_computes _ (collected_terms_computes S i t)) _.
have terms_cost : cost (sum_over (collected N beta S i t) (summand t)) <=
    (budget (K - t) + B ^ t) * B ^ t.
  apply: leq_trans (sum_over_cost (summand_computes t) _) _.
  apply: leq_trans (leq_mul (leqnn _) (few_collected N beta S i t)).
  rewrite -count_predT -iter_addn_0 -big_const_seq; apply: leq_sum => x _.
  apply: leq_ltn_trans (cost_bind_computes _ (inner_determined _ _)) _.
  by rewrite -addnS leq_add ?cheap //= addn0 ltn_expl // (leq_trans _ B_ge4).
have listing : cost (collected_terms given S i t) <= X ^ t * budget (K - t).
  rewrite (leq_trans (collected_terms_cost S i t)) // mulnC leq_mul // leq_pmulr //.
  by rewrite expn_gt0 muln_gt0 (leq_trans _ X_ge16).
have : 0 < B ^ t by rewrite expn_gt0 (leq_trans _ B_ge4).
rewrite (mulnCA (m.+1 ^ 2)) -/(budget _); move: listing; rewrite /X (expnAC B 2 t) -mulnn.
move: terms_cost (budget_gt0 (K - t)).
move: (cost (collected_terms _ _ _ _)) (cost (sum_over _ _)) (budget _) (B ^ t) => a b c e; clear.
move=> + c_gt0 + e_gt0; have := leq_pmulr (e * e) c_gt0; have := leq_pmull (e * c) e_gt0.
by have := leq_mul (leq_mul e_gt0 e_gt0) c_gt0; lia.
Qed.
End Correction.

Notation mean_of := (estimate_mean given).
Notation correction_of K S' := (correction given (fun t => mean_of (K - t) S') K).

Lemma estimate_meanE K S O : mean_of K S O =
  Tick 1 match supp O, K with
  | [::], _ => Return (nth 0 [:: 1; 0; -1; 0] (power O %% 4))%R
  | _, 0 => Return 0%R
  | i :: _, K'.+1 =>
    let A := correction given (fun t => mean_of (K' - t.-1) (without i S)) K S i in
    let! a := A O in let! b := A identity_string in Return (a / (1 + b))%R
  end.
Proof. by case: K. Qed.

Lemma estimate_mean_determined K S O : determined (mean_of K S O).
Proof.
elim/ltn_ind: K S O => K IH S O; rewrite estimate_meanE; case: (supp O) => // i _.
case: K IH => // K IH.
have inner t G : determined (mean_of (K - t.-1) (without i S) G) by apply/IH/leq_subr.
have known G := correction_determined K.+1 S i G inner.
by apply: (determined_bind (known O)) => a; apply: (determined_bind (known identity_string)).
Qed.

Lemma corrections_determined (order : nat -> nat) S' K S i O :
  determined (correction given (fun t => mean_of (order t) S') K S i O).
Proof. by apply: correction_determined => t G; apply: estimate_mean_determined. Qed.

Lemma estimate_mean_cost K S O : cost (mean_of K S O) <= budget K.
Proof.
elim/ltn_ind: K S O => K IH S O; rewrite estimate_meanE.
case: (supp O) => [|i _]; first exact: budget_gt0.
case: K IH => [|K] IH; first exact: budget_gt0.
set A := correction _ _ _ _ _.
have cheap G : 4 * cost (A G) <= budget K.+1.
  apply: correction_cost => [t G'|[|t] // G' _]; first exact: estimate_mean_determined.
  exact/IH/leq_subr.
have known G : determined (A G) := corrections_determined _ _ _ _ _ _.
apply: leq_ltn_trans (cost_bind_computes _ (known O)) _.
apply: leq_ltn_trans (leq_add (leqnn _) (cost_bind_computes _ (known identity_string))) _.
rewrite addn0; have := budget_gt0 K.+1.
move: (cheap O) (cheap identity_string).
by move: (cost (A O)) (cost (A identity_string)) (budget _); clear; lia.
Qed.

Lemma estimate_product_determined K S : determined (estimate_product given K S).
Proof.
elim: S => // i S IH; apply: (determined_bind (corrections_determined _ _ _ _ _ _)) => a.
exact: (determined_bind IH).
Qed.

Lemma estimate_product_cost K S : cost (estimate_product given K S) <= size S * budget K.
Proof.
elim: S => // i S IH.
apply: leq_trans (cost_bind_computes _ (corrections_determined _ _ _ _ _ _)) _.
have := cost_bind_computes _ (estimate_product_determined K S).
move=> later; apply: leq_trans (leq_add (leqnn _) (later _ _)) _.
have : 4 * cost (correction_of K S (i :: S) i identity_string) <= budget K.
  by apply: correction_cost => *; [apply: estimate_mean_determined | apply: estimate_mean_cost].
rewrite [size _]/= [cost (Tick _ _)]/=.
move: (budget_gt0 K) IH.
by move: (cost (correction _ _ _ _ _ _)) (cost (estimate_product _ _ _)) (budget _) (size S); clear; lia.
Qed.

Lemma estimate_partition_cost p S : 0 < p -> uniq S ->
  cost (estimate_partition given p S) <= (4 * n * p) ^ (30 + 20 * lg d).
Proof.
move=> p_gt0 /card_uniqP distinct; have n_gt0 := some_mode sys.
have few_sites : size S <= n.*2 by rewrite -distinct (leq_trans (max_card _)) ?card_ord.
set Y := 4 * n * p; set l := lg (n.*2 * p); set g := lg d.
have sites_le : 2 * n.*2 <= Y by rewrite -mul2n mulnA leq_pmulr.
have Y_ge2 : 2 <= Y by rewrite (leq_trans _ sites_le) // leq_pmulr ?double_gt0.
have Y_gt0 := ltnW Y_ge2.
have digits : 2 ^ l <= Y.
  by rewrite (leq_trans (lg_below _)) ?muln_gt0 ?double_gt0 ?n_gt0 // -mul2n !mulnA.
have degree_le : d + 1 <= 2 ^ g by rewrite addn1 lg_above.
have terms_le : m.+1 <= Y ^ g.+1.
  rewrite expnS (leq_trans _ (leq_mul sites_le (leq_trans degree_le (leq_power_base g Y_ge2)))) //.
  by apply: leq_ltn_trans (few_terms sys) _; move: (n) (d) n_gt0; clear; nia.
have growth_le : 32 * X <= 2 ^ (5 + (2 + g * 3) * 2).
  by rewrite expnD leq_mul // expnM leq_power_base // expnD leq_mul // expnM leq_power_base.
have budget_le : budget (3 * l) <= Y ^ (29 + 20 * g).
  have -> : 29 + 20 * g = g.+1 * 2 + (5 + (2 + g * 3) * 2) * 3 by move: (g); clear; lia.
  rewrite expnD; apply: leq_mul; first by rewrite expnM leq_power_base.
  apply: leq_trans (leq_power_base _ growth_le) _.
  by rewrite -expnM mulnA expnM expnAC leq_power_base.
have l_le : l <= Y ^ (29 + 20 * g).
  by rewrite (leq_trans (ltnW (ltn_expl l (ltnSn 1)))) // (leq_trans digits) // (@leq_pexp2l Y 1).
apply: leq_trans (leq_add l_le (leq_trans (estimate_product_cost _ S) (leq_mul few_sites budget_le))) _.
rewrite -mulSn (addSn 29) [Z in _ <= Z]expnS leq_mul // (leq_trans _ sites_le) //.
by rewrite ltn_Pmull ?double_gt0.
Qed.
End Estimator.
