(* RegularStatement.v is not empty: some policy meets its hypotheses, not every revenue curve is
   regular, and with three units no share above 15/19 is guaranteed. *)
From Coq Require Import Reals List Lra Lia.
From Certify Require Import Statement RegularStatement.
Import ListNotations.
Open Scope R_scope.

(* Every customer pays 1, so a class earns its load. *)
Theorem one_valuation_is_regular most : regular most (fun _ w => w).
Proof. intros j v w t. lra. Qed.

(* Valuations uniform on [0, 1], with a load of 1 at the price 0. *)
Theorem uniform_is_regular : regular (fun _ => 1) (fun _ w => w * (1 - w)).
Proof.
  intros j v w t Hv Hw Ht. split; [nra |].
  assert (0 <= t * (1 - t) * (v - w) ^ 2) by (apply Rmult_le_pos; [nra | apply pow2_ge_0]). lra.
Qed.

Theorem convex_revenue_is_not_regular : ~ regular (fun _ => 1) (fun _ w => w * w).
Proof. intros H. destruct (H O 0 1 (1 / 2)); lra. Qed.

(* Two of three units are always busy, and one class brings the load 2. *)
Definition steady : list situation := [{| time_share := 1; busy := 2; load := fun _ => 2 |}].

Theorem steady_obeys_little : obeys_little 3 1 (fun _ => 2) steady.
Proof. split; [intros s [<- | []]; cbn; repeat split; lra || lia | cbn; lra]. Qed.

Theorem no_share_above_15_19 x : regular_guarantee x 3 -> x <= 15 / 19.
Proof.
  intros H. specialize (H _ _ _ _ (one_valuation_is_regular _) steady_obeys_little).
  cbv zeta in H. cbn [sum_below] in H.
  replace (average _ steady / average _ steady) with 2 in H by (cbn; field).
  replace (static_service 3 (0 + 2)) with (15 / 19) in H by (unfold static_service; simpl; field).
  cbn in H. lra.
Qed.
