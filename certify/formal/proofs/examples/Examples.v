(* The statement bites: its hypotheses can be met, they exclude something, and a refutation
   contradicts a guarantee. No result depends on this file. *)
From Coq Require Import Reals Lra.
From Certify Require Import Statement Prices.
Open Scope R_scope.

Theorem exponential_is_mhr b rate : mhr (fun p => exp (b - rate * p)).
Proof.
  split; [intros; apply Rlt_le, exp_pos |]. intros p q t _ _ _ _ _.
  rewrite !ln_exp. right. f_equal. ring.
Qed.

Lemma unit_exponential_is_mhr b : mhr (fun p => exp (b - p)).
Proof.
  destruct (exponential_is_mhr b 1) as [nonnegative concave]. split; [intros p | intros p q t].
  - specialize (nonnegative p). now rewrite Rmult_1_l in nonnegative.
  - specialize (concave p q t). now rewrite !Rmult_1_l in concave.
Qed.

Lemma geometric_le_arithmetic a b t : 0 < a -> 0 < b -> 0 <= t <= 1 ->
  exp (t * ln a + (1 - t) * ln b) <= t * a + (1 - t) * b.
Proof.
  intros Ha Hb Ht. set (m := t * ln a + _).
  assert (tangent : forall y, 0 < y -> exp m * (1 + (ln y - m)) <= y).
  { intros y Hy. rewrite <- (exp_ln y Hy) at 2. replace (ln y) with (m + (ln y - m)) at 2 by ring.
    rewrite (exp_plus m). apply Rmult_le_compat_l; [apply Rlt_le, exp_pos | apply exp_ineq1_le]. }
  replace (exp m) with (t * (exp m * (1 + (ln a - m))) + (1 - t) * (exp m * (1 + (ln b - m))))
    by (unfold m; ring).
  apply Rplus_le_compat; apply Rmult_le_compat_l; auto; lra.
Qed.

(* Valuations uniform between low and high. Nobody pays more than high. *)
Definition uniform (arrivals low high p : R) : R :=
  Rmax 0 (Rmin arrivals (arrivals / (high - low) * (high - p))).

Theorem uniform_is_mhr arrivals low high : mhr (uniform arrivals low high).
Proof.
  split; [intros; apply Rmax_l |]. intros p q t _ _ Hp Hq Ht.
  eapply Rle_trans; [now apply geometric_le_arithmetic |].
  assert (paid : forall r, 0 < uniform arrivals low high r ->
    uniform arrivals low high r <= arrivals /\ uniform arrivals low high r <= arrivals / (high - low) * (high - r)).
  { intros r. unfold uniform, Rmax, Rmin. repeat destruct Rle_dec; lra. }
  destruct (paid p Hp), (paid q Hq). eapply Rle_trans; [| apply Rmax_r]. apply Rmin_glb; nra.
Qed.

(* A heavy tail, though regular, is excluded. *)
Theorem pareto_is_not_mhr : ~ mhr (fun p => / (1 + p)).
Proof.
  intros [_ concave]. specialize (concave 0 3 (/ 2)). cbn beta in concave.
  replace (/ (1 + 0)) with 1 in concave by lra. replace (/ (1 + 3)) with (/ 2 * / 2) in concave by lra.
  rewrite ln_1, ln_mult in concave by lra.
  replace (_ + _ * (ln _ + _)) with (ln (/ 2)) in concave by lra. rewrite exp_ln in concave by lra.
  replace (1 + _) with (5 / 2) in concave by lra. lra.
Qed.

(* On exponential demand, every policy has a price that meets the hypotheses of [geometric_guarantee]. *)
Theorem geometric_price_exists b C p : (1 <= C)%nat -> (forall i, 0 <= p i) ->
  let demand price := exp (b - price) in
  exists q, mhr demand /\ (forall i, 0 <= p i /\ 0 < demand (p i)) /\ 0 <= q /\
    demand q = geometric_mean C (fun i => demand (p i)) /\ (forall r, q < r -> demand r < demand q).
Proof.
  intros HC Hp demand. pose proof (unit_exponential_is_mhr b : mhr demand) as Hmhr.
  assert (Hpaid : forall i, 0 < demand (p i)) by (intros; apply exp_pos).
  destruct (mean_price demand p Hmhr Hp C) as (m & Hm & _ & Hrate).
  specialize (Hrate (positive_rates_sell C _ HC Hpaid)).
  set (G := geometric_mean _ _) in *. assert (HG : 0 < G) by apply exp_pos.
  exists (b - ln G). split; [exact Hmhr |]. split; [auto |]. unfold demand in *. repeat split.
  - pose proof (ln_monotone _ _ (conj HG Hrate)) as H. rewrite ln_exp in H. lra.
  - replace (b - _) with (ln G) by ring. now apply exp_ln.
  - intros r Hr. apply exp_increasing. lra.
Qed.

Theorem refuted_contradicts_guarantee x C : refuted x C -> ~ guarantee x C.
Proof.
  intros (b & p & Hp & beaten) holds.
  destruct (holds _ p (unit_exponential_is_mhr b) Hp) as (q & Hq & earns).
  exact (Rlt_not_le _ _ (beaten q Hq) earns).
Qed.

Theorem refuted_contradicts_geometric_guarantee x C : (1 <= C)%nat -> refuted x C -> ~ geometric_guarantee x C.
Proof.
  intros HC (b & p & Hp & beaten) holds.
  destruct (geometric_price_exists b C p HC Hp) as (q & Hmhr & Hpaid & Hq & Hmean & Hhighest).
  exact (Rlt_not_le _ _ (beaten q Hq) (holds _ p q Hmhr Hpaid Hq Hmean Hhighest)).
Qed.
