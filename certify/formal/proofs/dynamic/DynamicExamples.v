(* The dynamic statement bites: it covers every inventory-based policy, and policies that look at the
   stages as well. No result depends on this file. *)
From Coq Require Import Reals Lra Lia List.
From Certify Require Import Statement DynamicStatement Sums Totals Examples.
Import ListNotations.
Open Scope R_scope.

(** * With one stage, the model is the inventory-based one *)

Lemma single_stages_end f i :
  total f (after_a_stage (repeat O i)) = INR i * f (repeat O (pred i)).
Proof.
  revert f. induction i as [| i IH]; intros f; [cbn; ring |].
  cbn [repeat after_a_stage pred]. rewrite total_cons, total_map, IH, S_INR.
  destruct i; cbn [repeat pred INR]; ring.
Qed.

Section Inventory.
Variables (C : nat) (demand : R -> R) (p : nat -> R).
Hypotheses (Hmhr : mhr demand) (Hp : forall i, 0 <= p i).

Let w i := demand (p i).
Let whole := sum_below (weight w) (S C).

Let rates_nonneg i : 0 <= w i.
Proof. apply Hmhr, Hp. Qed.

Definition inventory_moment (i : nat) : moment :=
  {| share := / whole * weight w i; state := repeat O i; posted := p i |}.
Definition inventory_policy : list moment := map inventory_moment (seq 0 (S C)).

Lemma inventory_average (f : moment -> R) :
  total (fun m => share m * f m) inventory_policy
  = / whole * sum_below (fun i => weight w i * f (inventory_moment i)) (S C).
Proof.
  unfold inventory_policy. rewrite total_map, total_seq, <- sum_scale. apply sum_ext. intros.
  apply Rmult_assoc.
Qed.

Lemma inventory_buyers i : buyers C demand (inventory_moment i) = if (i <? C)%nat then w i else 0.
Proof. unfold buyers. cbn [state inventory_moment]. now rewrite repeat_length. Qed.

(* Over the states up to n, all that is left of the drift is the flow from n to n + 1. *)
Lemma inventory_drift f n : (n <= C)%nat ->
  sum_below (fun i => weight w i * drift C 1 (fun _ => 1) demand f (inventory_moment i)) (S n)
  = weight w n * (if (n <? C)%nat then w n else 0) * (f (repeat O (S n)) - f (repeat O n)).
Proof.
  induction n as [| n IH]; intros Hn; [| remember (S n) as m; cbn [sum_below]; subst m; rewrite IH by lia].
  - cbn [sum_below]. unfold drift. rewrite inventory_buyers. cbn -[Nat.ltb]. ring.
  - rewrite (proj2 (Nat.ltb_lt n C) Hn), flow_balance. unfold drift. rewrite inventory_buyers.
    cbn [state inventory_moment]. rewrite single_stages_end. unfold pace. change (INR 1) with 1.
    cbn [sum_below repeat pred]. change (INR 1) with 1. ring.
Qed.

Lemma inventory_policy_is_steady : steady C 1 (fun _ => 1) demand inventory_policy.
Proof.
  pose proof (total_weight_pos w C rates_nonneg : 0 < whole) as Hwhole. split; [| split].
  - intros m (i & <- & Hi%in_seq)%in_map_iff. cbn. rewrite repeat_length. repeat split; [| apply Hp | lia].
    apply Rmult_le_pos; [now apply Rlt_le, Rinv_0_lt_compat | apply weight_nonneg, rates_nonneg].
  - unfold inventory_policy. rewrite total_map, total_seq. cbn [share inventory_moment]. rewrite sum_scale.
    fold whole. field. lra.
  - intros f. rewrite inventory_average, inventory_drift, Nat.ltb_irrefl by lia. ring.
Qed.

Lemma inventory_policy_revenue :
  total (fun m => share m * buyers C demand m * posted m) inventory_policy = revenue C demand p.
Proof.
  rewrite (total_ext _ (fun m => share m * (buyers C demand m * posted m))), inventory_average
    by (intros; ring).
  rewrite Rmult_comm. apply (f_equal (fun sum => sum / whole)). cbn [sum_below].
  rewrite inventory_buyers, Nat.ltb_irrefl, Rmult_0_l, Rmult_0_r, Rplus_0_r.
  apply Rle_antisym; apply sum_le; intros i Hi%Nat.ltb_lt; rewrite inventory_buyers, Hi; unfold w; cbn; lra.
Qed.
End Inventory.

Theorem dynamic_guarantee_implies_guarantee x C : dynamic_guarantee x C -> guarantee x C.
Proof.
  intros holds demand p Hmhr Hp. rewrite <- inventory_policy_revenue.
  apply (holds 1%nat (fun _ => 1)); auto using inventory_policy_is_steady, Rle_0_1. cbn. ring.
Qed.

Theorem refuted_contradicts_dynamic_guarantee x C : refuted x C -> ~ dynamic_guarantee x C.
Proof.
  intros H holds%dynamic_guarantee_implies_guarantee. exact (refuted_contradicts_guarantee x C H holds).
Qed.

(** * A policy that looks at the stages *)

(* There are two units, every service has two stages, and demand is 3 - p up to the price 3. *)
Definition two_stages (k : nat) : R := match k with 1%nat => 1 | _ => 0 end.
Definition linear_demand : R -> R := uniform 3 0 3.

(* With one unit busy, the price is 2 during its first stage, and falls to 1 when it is about to return. *)
Definition watchful_policy : list moment :=
  [ {| share := 20 / 94; state := []; posted := 1 |};
    {| share := 24 / 94; state := [1%nat]; posted := 2 |};
    {| share := 20 / 94; state := [0%nat]; posted := 1 |};
    {| share := 6 / 94; state := [1; 1]%nat; posted := 3 |};
    {| share := 13 / 94; state := [1; 0]%nat; posted := 3 |};
    {| share := 3 / 94; state := [0; 1]%nat; posted := 3 |};
    {| share := 8 / 94; state := [0; 0]%nat; posted := 3 |} ].

Lemma linear_demand_at p : 0 <= p <= 3 -> linear_demand p = 3 - p.
Proof. intros Hp. unfold linear_demand, uniform. rewrite Rmin_right, Rmax_right; lra. Qed.

(* It meets every hypothesis of [dynamic_guarantee], and it sells. *)
Theorem watchful_policy_is_steady :
  (forall k, 0 <= two_stages k) /\ sum_below two_stages 2 = 1 /\ mhr linear_demand /\
  steady 2 2 two_stages linear_demand watchful_policy /\
  total (fun m => share m * buyers 2 linear_demand m * posted m) watchful_policy = 128 / 94.
Proof.
  split; [intros [| [| k]]; cbn; lra |]. split; [cbn; lra |]. split; [apply uniform_is_mhr |].
  split; [split; [| split] |].
  - apply Forall_forall. repeat apply Forall_cons; try apply Forall_nil; cbn; repeat split; lra || lia.
  - cbn. lra.
  - intros f. unfold drift, buyers, pace. cbn. rewrite !linear_demand_at; lra.
  - unfold buyers. cbn. rewrite !linear_demand_at; lra.
Qed.

(* Two of its states have the same number of busy units, but different prices, and buyers come at both. *)
Theorem watchful_policy_looks_at_stages : exists m m', In m watchful_policy /\ In m' watchful_policy /\
  length (state m) = length (state m') /\ posted m <> posted m' /\
  0 < share m * buyers 2 linear_demand m /\ 0 < share m' * buyers 2 linear_demand m'.
Proof.
  do 2 eexists. split; [right; left; reflexivity |]. split; [right; right; left; reflexivity |].
  unfold buyers. cbn. rewrite !linear_demand_at by lra. repeat split; lra.
Qed.
