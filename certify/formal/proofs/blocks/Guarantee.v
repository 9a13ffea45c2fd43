(* The general theorem: block conditions imply the guarantees of Statement.v. *)
From Coq Require Import Reals Lra Lia.
From Certify Require Import Statement Conditions Erlang Service Policy Cover Prices.
Open Scope R_scope.

Lemma block_sales_guarantee x K L C : block x K L -> within K L C -> sales_guarantee x C.
Proof.
  intros Hblock Hwithin w Hw. destruct (selling_denominators C w Hw) as [HC Htotal].
  replace (geometric_mean C w) with (INR C * static_rate C w) by (unfold static_rate; field; lra).
  replace (sales C w / _) with (INR C * utilisation C w) by (unfold utilisation; field; lra).
  rewrite service_carried by eauto using selling_capacity, static_rate_pos.
  pose proof (block_settles x K L C w Hblock Hwithin Hw) as H. unfold settled in H. nra.
Qed.

Theorem block_guarantee x K L C :
  block x K L -> within K L C -> guarantee x C /\ geometric_guarantee x C.
Proof.
  intros Hblock Hwithin. pose proof (block_sales_guarantee x K L C Hblock Hwithin).
  assert (1 <= C)%nat by (destruct Hblock as (_ & HK & _), Hwithin; lia).
  auto using sales_give_guarantee, sales_give_geometric_guarantee.
Qed.

Theorem blocks_guarantee x K L C :
  blocks x K L -> within K L C -> guarantee x C /\ geometric_guarantee x C.
Proof.
  induction 1 as [K L Hblock | K M L Hblock _ IH]; [apply block_guarantee, Hblock|].
  intros [HK HL]. destruct (Z_le_gt_dec (Z.of_nat C) M).
  - apply (block_guarantee x K (Some M) C Hblock). split; assumption.
  - apply IH. split; [lia | exact HL].
Qed.

(* With one unit, a policy has only one price. *)
Theorem one_unit_guarantee x : x <= 1 -> guarantee x 1 /\ geometric_guarantee x 1.
Proof.
  intros Hx. enough (sales_guarantee x 1) by auto using sales_give_guarantee, sales_give_geometric_guarantee.
  intros w [_ Hsales]. assert (Hw : 0 < w O) by (cbn in Hsales; lra).
  assert (Hmean : geometric_mean 1 w = w O).
  { rewrite <- (exp_ln _ Hw). apply (f_equal exp). simpl. field. lra. }
  replace (sales 1 w / _) with (carried 1 (w O)) by (unfold carried, sales; simpl; field; lra).
  rewrite Hmean. pose proof (carried_nonneg 1 (w O) ltac:(lra)). nra.
Qed.
