from django.db import models

from studies.accounts.tokens import ApiToken


class StoredAnswer(models.Model):
    """The answer to a POST that carried an `Idempotency-Key`."""

    key_digest = models.CharField(max_length=64, primary_key=True)
    """Of the user and the key."""
    request_digest = models.CharField(max_length=64)
    sealed = models.BinaryField()
    """Encrypted, since an answer may hold a token or another secret that is shown once."""
    created_at = models.DateTimeField(auto_now_add=True, db_index=True)


class RequestCount(models.Model):
    """How many of a token's requests the web processes have reserved in its latest minute."""

    token = models.OneToOneField(ApiToken, models.CASCADE, primary_key=True, related_name="+")
    minute = models.BigIntegerField()
    reserved = models.BigIntegerField()
