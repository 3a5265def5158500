from django.urls import path

from tocsin.web.console.accounts import grant_pages, own_account, second_factor, signing_in, user_pages

urlpatterns = [
    path("login/", signing_in.login, name="login"),
    path("login/code/", signing_in.code, name="login_code"),
    path("login/send-code/", signing_in.send_code, name="login_send_code"),
    path("logout/", signing_in.logout, name="logout"),
    path("account/", own_account.account, name="account"),
    path("account/password/", own_account.password, name="password"),
    path("account/contact/", own_account.contact, name="own_contact"),
    path("account/notices/", own_account.notices, name="own_notices"),
    path("account/app/", own_account.app, name="own_app"),
    path("account/app/remove/", own_account.remove_app, name="own_app_remove"),
    path("account/recovery-codes/", own_account.recovery_codes, name="own_recovery_codes"),
    path("account/send-code/", second_factor.send_code, name="send_code"),
    path("users/", user_pages.index, name="users"),
    path("users/add/", user_pages.add, name="user_add"),
    path("users/<int:pk>/", user_pages.edit, name="user"),
    path("users/<int:pk>/reset-password/", user_pages.reset_password, name="user_reset_password"),
    path("users/<int:pk>/reset-second-factor/", user_pages.reset_factors, name="user_reset_factors"),
    path("users/<int:pk>/unlock/", user_pages.unlock, name="user_unlock"),
    path("grants/", grant_pages.index, name="grants"),
    path("grants/<int:pk>/revoke/", grant_pages.revoke, name="grant_revoke"),
]
