from django.urls import path

from rcm.life.api import LifeFits
from rcm.life.pages import calculator

api = [path("life-fits/", LifeFits.as_view(), name="life-fits")]
pages = [path("life-fits/", calculator, name="life-fit")]
